// Written lines in operation: their service, and its figures. The twin of operation.py, service.py
// and day_operation.py in problems/allocation. The work is in steps, for work.js.

import { assign } from "./assignment.js";
import { costOf, data, isCrowded, isDay, sum } from "./data.js";
import { equilibriumOf } from "./equilibrium.js";
import { periods, wholeDay } from "./periods.js";
import { cycleOf, idealOf, roundKm, unsettled, vehiclesFor } from "./timing.js";

// Whole vehicles for one-way lines, which keep so many busy between them, by largest remainder.
function shareOut(lines) {
  const busy = new Map(lines.map((line) => [line, line.frequency * line.cycle]));
  const all = Math.max(1, Math.ceil(sum([...busy.values()]) - data.constants.slack));
  const left = all - sum([...busy.values()].map(Math.floor));
  lines
    .toSorted((one, other) => (busy.get(other) % 1) - (busy.get(one) % 1))
    .forEach((line, rank) => {
      line.vehicles = line.needed = Math.floor(busy.get(line)) + Number(rank < left);
    });
}

// `needed` is what a frequency takes; a line that states both may count fewer `vehicles`.
function inService(lines, period, settled) {
  const running = lines.map((line) => {
    const [stated, found] = [line.services[period.at], settled?.lines.get(line.at)];
    const cycle = cycleOf(line, period) + (found?.slowed ?? 0);
    const frequency = stated.frequency || (found?.frequency ?? stated.vehicles / cycle);
    const needed = stated.frequency ? vehiclesFor(frequency, cycle) : stated.vehicles;
    const vehicles = stated.vehicles || needed;
    return { ...line, cycle, frequency, needed, vehicles, starved: Boolean(found?.starved) };
  });
  shareOut(running.filter(({ ways }) => ways.length === 1));
  return running;
}

// `stranded` are the trips that have riders and no way to go, each as its origin and destination.
function ridersFigures(minutes, period) {
  const stranded = [];
  let [travelTime, deviation] = [0, 0];
  period.demand.forEach((row, origin) => {
    row.forEach((riders, to) => {
      if (!riders) return;
      if (minutes[origin][to] === null) stranded.push([origin, to]);
      const hours = (riders * minutes[origin][to]) / 60;
      travelTime += hours;
      deviation += hours / idealOf(origin, to, period) / period.trips;
    });
  });
  return { stranded, travelTime, deviation };
}

// One hour of those of the lines that run in the period. Its `lines` have their `loads`, by
// direction and segment. Where riders are stranded, or it breaks down, its objectives are null.
export function* operateHour(written, period) {
  const own = written.filter(({ services }) => services[period.at]);
  const given = (line) => {
    const { vehicles, frequency } = line.services[period.at];
    return unsettled(line, period, vehicles, frequency);
  };
  const settled = isCrowded
    ? yield* equilibriumOf(own.map(given), period, data.crowding.given)
    : null;
  const lines = inService(own, period, settled);
  const { minutes, flows } = assign(lines, period, settled);
  lines.forEach((line, at) => {
    line.loads = flows.map((flow) => flow[at].map((riders) => riders / line.frequency));
  });
  const figures = ridersFigures(minutes, period);
  const lacking = figures.stranded.length > 0 || settled?.breaksDown;
  return {
    period,
    lines,
    settled,
    ...figures,
    ...(lacking && { travelTime: null, deviation: null }),
    vehicles: sum(lines.map((line) => line.vehicles)),
    vehicleKm: sum(lines.map((line) => line.frequency * roundKm(line))),
    peakLoad: Math.max(0, ...lines.map(({ loads }) => Math.max(...loads[0], ...loads[1]))),
  };
}

// The figures of these `hours`, one for each period. `vehicles` is the peak.
export function dayOf(hours) {
  const total = (valueIn) => sum(hours.map((hour) => hour.period.hours * valueIn(hour)));
  const whole = hours.every(({ travelTime }) => travelTime !== null);
  const vehicles = Math.max(...hours.map((hour) => hour.vehicles));
  // Seconds are summed, so that equal totals are exactly equal.
  const seconds = ({ period, vehicles }) => vehicles * (period.end - period.start);
  const figures = {
    travelTime: whole ? total((hour) => hour.travelTime) : null,
    deviation: whole ? total((hour) => hour.deviation * hour.period.trips) / wholeDay.trips : null,
    vehicles,
    vehicleHours: isDay ? sum(hours.map(seconds)) / 3600 : vehicles,
    vehicleKm: total((hour) => hour.vehicleKm),
    peakLoad: Math.max(...hours.map((hour) => hour.peakLoad)),
  };
  return { ...figures, cost: costOf(figures), hours };
}

// The lines are as `inOrder` gives them.
export function* operate(lines) {
  const hours = [];
  for (const period of periods) {
    hours.push(yield* operateHour(lines, period));
    yield;
  }
  return { ...dayOf(hours), lines };
}
