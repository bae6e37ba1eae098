// How long a line takes, and how far it goes. The twin of problems/domain/timing.py.

import { data, sum } from "./data.js";
import { WAYS } from "./patterns.js";

// Hours on the line's clock at each station, in order of travel: a ride is a difference.
export function clockOf(line, { timing }, way, dwellEverywhere) {
  const { run, pace, dwell } = timing;
  let stood = 0;
  return run[way].map((moving, step) => {
    const station = way ? dwell.length - 1 - step : step;
    const clock = moving * pace[line.counts[way]] + stood;
    if (dwellEverywhere || line.stops[way][station]) stood += dwell[station];
    return clock;
  });
}

// In hours, without time for riders.
export function cycleOf({ stops, counts, ways, first, last }, { timing }) {
  const { run, pace, dwell, layover } = timing;
  const end = dwell.length - 1;
  const moving = [run[0][last] - run[0][first], run[1][end - first] - run[1][end - last]];
  const standing = (way) => sum(dwell.filter((_, at) => stops[way][at])) + layover / 2;
  return sum(ways.map((way) => moving[way] * pace[counts[way]] + standing(way)));
}

// The hours of a trip with no wait and no stop.
export function idealOf(origin, to, { timing: { run, idealPace } }) {
  const end = run[0].length - 1;
  const [from, until] = origin < to ? [origin, to] : [end - origin, end - to];
  return (run[+(to < origin)][until] - run[+(to < origin)][from]) * idealPace;
}

// What one departure runs: out and back, unless the line is one-way.
export function roundKm({ ways, first, last }) {
  return (data.km[last] - data.km[first]) * ways.length;
}

// The fewest vehicles that run so many departures an hour.
export function vehiclesFor(frequency, cycle) {
  return Math.max(1, Math.ceil(frequency * cycle - data.constants.slack));
}

// A line as crowding is given it. One that states a frequency keeps it.
export function unsettled(line, period, vehicles, frequency) {
  const clocks = WAYS.map((way) => clockOf(line, period, way));
  const emptyCycle = cycleOf(line, period);
  return { ...line, vehicles: frequency ? 0 : vehicles, frequency, clocks, emptyCycle };
}
