// Which of a line set's services is best: the one that breaks the limits least, then as a pick.
// The twin of problems/search/rebalance_judge.py.
//
// A rating has a service's `breach` of the limits, its `loss` of score, and its figures.

import { costOf, data, settings, stations } from "./data.js";
import { WAYS } from "./patterns.js";
import { wholeDay } from "./periods.js";
import { roundKm } from "./timing.js";

const { point, same, scoreTie, slack } = data.constants;
export const ROUNDING = 1e-12; // Kept off a bound, which is rounded differently from the figure.

// What one of each of an hour's objectives takes from the whole plan's score.
export function pricesIn({ hours, trips }, weights) {
  const { travelTime, deviation, vehicleHours } = data.baseline;
  const parts = [1 / travelTime, trips / wholeDay.trips / deviation, 1 / vehicleHours];
  return parts.map((part, at) => (hours * part * weights[at]) / point);
}

export function lossOf(prices, { travelTime, deviation }, vehicles) {
  return prices[0] * travelTime + prices[1] * deviation + prices[2] * vehicles;
}

// The last tie goes to the thinner service on the first line that differs.
export function winner(ratings) {
  let left = ratings;
  const keep = (figureOf, tie = () => 0) => {
    const least = left.reduce((found, each) => Math.min(found, figureOf(each)), Infinity);
    left = left.filter((each) => figureOf(each) <= least + tie(least));
  };
  const ties = { loss: () => scoreTie, travelTime: (least) => same * least };
  ties.deviation = ties.travelTime;
  for (const name of ["breach", "loss", "vehicles", "travelTime", "deviation"])
    keep((rating) => rating[name], ties[name]);
  for (const line of left[0].service.keys()) keep(({ service }) => service[line]);
  return left[0];
}

function excess(value, most) {
  return value > most * (1 + slack) ? value / Math.max(most, slack) - 1 : 0;
}

function dot(amounts, frequency) {
  let total = 0;
  for (let line = 0; line < amounts.length; line++) total += amounts[line] * frequency[line];
  return total;
}

// Each set of lines that stop somewhere together, as a 1 or a 0 for every line.
function stoppingSets(lines) {
  const sets = WAYS.flatMap((way) =>
    stations.map((_, at) => lines.map((line) => +line.stops[way][at])),
  );
  return [...new Map(sets.map((set) => [set.join(), set])).values()];
}

// Each set of lines that cross a segment together, with the most riders that cross one.
function crossingSets({ lines }) {
  const sets = new Map();
  for (let segment = 0; segment < stations.length - 1; segment++) {
    const crossing = lines.map(({ first, last }) => +(first <= segment && segment < last));
    const carried = (way) =>
      dot(
        lines.map(({ loads }) => loads[way][segment]),
        lines.map(({ frequency }) => frequency),
      );
    const riders = Math.max(sets.get(crossing.join())?.riders ?? 0, ...WAYS.map(carried));
    if (crossing.includes(1)) sets.set(crossing.join(), { crossing, riders });
  }
  return [...sets.values()];
}

// `limits` are a `fleet`, and perhaps an hour's `max_vehicle_km` and `max_cost`. Frequencies are by
// line, and where they range from `low` to `high` the breach is the least that any of them has.
export function judgeOf(typed, { fleet, max_vehicle_km: mostKm, max_cost: mostCost }) {
  const { lines, period } = typed;
  const [km, cycles] = [lines.map(roundKm), lines.map(({ cycle }) => cycle)];
  const stopping = settings.max_station_buses ? stoppingSets(lines) : [];
  const crossings = data.loadLimit.most ? crossingSets(typed) : [];
  return {
    // The shares by which each limit is passed, summed; in whole slacks, so that equals tie.
    breach(vehicles, low, high, load) {
      let breach = excess(vehicles, fleet);
      for (let line = 0; line < cycles.length; line++) {
        const short = period.minFrequency - high[line];
        if (short * cycles[line] > slack) breach += short / period.minFrequency;
      }
      if (data.loadLimit.most) breach += excess(load, data.loadLimit.most);
      let busiest = 0;
      for (const set of stopping) busiest = Math.max(busiest, dot(set, low));
      if (busiest) breach += excess(busiest, settings.max_station_buses);
      const vehicleKm = dot(km, low);
      if (mostKm) breach += excess(vehicleKm, mostKm);
      if (mostCost) breach += excess(costOf({ vehicleHours: vehicles, vehicleKm }), mostCost);
      return breach && Math.max(1, Math.round(breach / slack));
    },
    // The fullest vehicle has at least the mean load of those that cross any one segment.
    leastLoad(high) {
      let load = 0;
      for (const { crossing, riders } of crossings)
        load = Math.max(load, riders / dot(crossing, high));
      return load * (1 - ROUNDING);
    },
  };
}
