// What riders make of many services of one line set, under `thesis` and `thesis-code`.
// The twin of problems/models/thesis_groups.py.
//
// Which lines a trip can use does not depend on frequencies, so trips are summed into groups by that
// set. Each service then costs a few operations a group.

import { AS_PROGRAMMED, legOf } from "./assignment.js";
import { data, settings, stations, sum } from "./data.js";
import { WAYS } from "./patterns.js";
import { routesTo, timedSecond } from "./thesis.js";

const count = stations.length;
const wait = settings.wait_factor;

// Its sums are for travel time and, from `half` on, for deviation. For each of its `lines` they are
// the hours of riding, then by line the riders who change to it. `flows` are by line boarded and
// line ridden: the changes in riders from one segment to the next, the down direction after the up.
function groupOf(groups, usable, lineCount) {
  let key = "";
  for (const { at } of usable) key += String.fromCharCode(at);
  if (!groups.has(key)) {
    const half = usable.length * (1 + lineCount);
    const lines = Int32Array.from(usable, ({ at }) => at);
    groups.set(key, {
      lines,
      half,
      trips: 0,
      relative: 0,
      sums: new Float64Array(2 * half),
      flows: new Map(),
    });
  }
  return groups.get(key);
}

// Calls `visit(group, usable routes, origin, to)` for each trip that has riders.
function* visitTrips(groups, leg, visit) {
  for (let to = 1; to < count; to++) {
    const routes = routesTo(leg.lines, to);
    for (let origin = 0; origin < to; origin++) {
      if (!leg.demand(origin, to)) continue;
      const usable = routes.filter(({ line, leave }) => line.stops[origin] && leave > origin);
      visit(groupOf(groups, usable, leg.lines.length), usable, origin, to);
    }
    yield;
  }
}

function sumTimes(groups, leg) {
  return visitTrips(groups, leg, (group, usable, origin, to) => {
    const [trips, relative] = [leg.demand(origin, to), leg.relative(origin, to)];
    const add = (cell, amount) => {
      group.sums[cell] += trips * amount;
      group.sums[group.half + cell] += relative * amount;
    };
    group.trips += trips;
    group.relative += relative;
    usable.forEach((route, rank) => {
      const [{ line, leave, second }, row] = [route, rank * (1 + leg.lines.length)];
      add(row, line.clock[leave] - line.clock[origin]);
      if (!second) return;
      const { timed, ride } = timedSecond(leg, route, origin, to);
      add(row, leg.penalty + ride);
      add(row + 1 + leg.lines.indexOf(timed), 1);
    });
  });
}

function sumFlows(groups, leg, way) {
  return visitTrips(groups, leg, ({ flows }, usable, origin, to) => {
    const carry = (boarded, ridden, from, until) => {
      const key = boarded * leg.lines.length + ridden;
      if (!flows.has(key)) flows.set(key, { boarded, ridden, flow: new Float64Array(2 * count) });
      flows.get(key).flow[way * count + from] += leg.demand(origin, to);
      flows.get(key).flow[way * count + until] -= leg.demand(origin, to);
    };
    for (const { at, leave, second } of usable) {
      carry(at, at, origin, leave);
      if (second) carry(at, leg.lines.indexOf(second), leave, to);
    }
  });
}

// The hours after boarding, of the line whose sums start at `row`.
function aboardFrom(sums, row, frequency) {
  let hours = sums[row];
  for (let line = 0; line < frequency.length; line++) {
    if (sums[row + 1 + line] > 0) hours += (sums[row + 1 + line] * wait) / frequency[line];
  }
  return hours;
}

function figuresOf(groups, frequency) {
  const figures = { travelTime: 0, deviation: 0 };
  for (const { lines, half, trips, relative, sums } of groups) {
    let hours = wait * lines.length * trips;
    let deviation = wait * lines.length * relative;
    let together = 0;
    for (let rank = 0, row = 0; rank < lines.length; rank++, row += 1 + frequency.length) {
      const own = frequency[lines[rank]];
      hours += own * aboardFrom(sums, row, frequency);
      deviation += own * aboardFrom(sums, half + row, frequency);
      together += own;
    }
    figures.travelTime += hours / together;
    figures.deviation += deviation / together;
  }
  return figures;
}

// With the shortest second waits, a group's mean is least when the lines that are faster than that
// mean run most, and the others least. `costs` is scratch, by line.
function leastLossIn({ lines, half, trips, relative, sums }, low, high, prices, costs) {
  for (let rank = 0, row = 0; rank < lines.length; rank++, row += 1 + high.length)
    costs[rank] =
      prices[0] * aboardFrom(sums, row, high) + prices[1] * aboardFrom(sums, half + row, high);
  for (let least = Infinity; ; ) {
    let weighted = wait * lines.length * (prices[0] * trips + prices[1] * relative);
    let together = 0;
    for (let rank = 0; rank < lines.length; rank++) {
      const frequency = costs[rank] < least ? high[lines[rank]] : low[lines[rank]];
      weighted += frequency * costs[rank];
      together += frequency;
    }
    if (weighted / together >= least) return least;
    least = weighted / together;
  }
}

// `changes` is scratch, by line and segment.
function peakLoadOf(groups, frequency, changes) {
  changes.fill(0);
  for (const { lines, flows } of groups) {
    let together = 0;
    for (const line of lines) together += frequency[line];
    for (const { boarded, ridden, flow } of flows.values()) {
      const share = frequency[boarded] / together / frequency[ridden];
      for (let at = 0; at < flow.length; at++)
        changes[ridden * flow.length + at] += share * flow[at];
    }
  }
  let [aboard, peak] = [0, 0];
  for (let at = 0; at < changes.length; at++) {
    aboard += changes[at];
    if (aboard > peak) peak = aboard;
  }
  return peak;
}

// As `strategiesRiders`.
export function* thesisRiders({ lines, period }) {
  const byLines = new Map();
  for (const way of WAYS) {
    yield* sumTimes(byLines, legOf(lines, period, way, AS_PROGRAMMED));
    if (data.loadLimit.most) yield* sumFlows(byLines, legOf(lines, period, way), way);
  }
  const groups = [...byLines.values()];
  const [costs, changes] = [1, 2 * count].map((size) => new Float64Array(size * lines.length));
  const work = 50 + 6 * sum(groups.map(({ half }) => half));
  const flows = sum(groups.map((group) => group.flows.size));
  return {
    figures: (frequency) => figuresOf(groups, frequency),
    peakLoad: (frequency) => peakLoadOf(groups, frequency, changes),
    leastLoss(low, high, prices) {
      let loss = 0;
      for (const group of groups) loss += leastLossIn(group, low, high, prices, costs);
      return loss;
    },
    work: { figures: work, bound: 2 * work, load: 4 * count * (flows + lines.length) },
  };
}
