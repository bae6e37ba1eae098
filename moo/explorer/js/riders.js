// What a plan does to riders: their times and loads, and who gains on the baseline.

import { baseline, data, settings, stations, sum, trips } from "./data.js";
import { WAYS } from "./patterns.js";
import { clockOf, linesOf } from "./service.js";
import { assignStrategies } from "./strategies.js";
import { assignThesis } from "./thesis.js";

const MODELS = {
  strategies: { assign: assignStrategies },
  thesis: { assign: assignThesis },
  "thesis-code": { assign: assignThesis, asProgrammed: true },
};
// Three trains at 0.333333 an hour are the same service as one an hour.
const UNCHANGED_MINUTES = 1e-3;
const REMEMBERED = 12;
const assigned = new Map();

// Writes trip times into `minutes`, if given. Returns each line's riders an hour by segment.
function assignOneWay(lines, way, asProgrammed, minutes) {
  const down = way === 1;
  const at = (step) => (down ? stations.length - 1 - step : step);
  const travelling = lines.map((line) => ({
    stops: down ? line.stops[way].toReversed() : line.stops[way],
    clock: clockOf(line, way, asProgrammed),
    frequency: line.frequency,
    flow: stations.map(() => 0),
  }));
  MODELS[settings.model].assign({
    lines: travelling,
    demand: (origin, to) => data.demand[at(origin)][at(to)],
    wait: settings.wait_factor,
    penalty: settings.transfer_penalty_min / 60,
    misread: asProgrammed && down,
    record(origin, to, hours) {
      if (minutes) minutes[at(origin)][at(to)] = 60 * hours;
    },
  });
  return travelling.map(({ flow }) => (down ? flow.slice(0, -1).reverse() : flow.slice(0, -1)));
}

// `minutes[origin][to]`, and the lines with `loads[direction][segment]`, up first.
export function ridersOf(plan) {
  if (assigned.has(plan)) return assigned.get(plan);
  const lines = linesOf(plan);
  const minutes = stations.map(() => stations.map(() => null));
  const flows = WAYS.map((way) => {
    const { asProgrammed = false } = MODELS[settings.model];
    const flow = assignOneWay(lines, way, asProgrammed, minutes);
    // Routes, and so loads, never count the dwell at a skipped station.
    return asProgrammed ? assignOneWay(lines, way, false) : flow;
  });
  lines.forEach((line, at) => {
    line.loads = flows.map((flow) => flow[at].map((riders) => riders / line.frequency));
  });
  if (assigned.size >= REMEMBERED) assigned.clear();
  return assigned.set(plan, { lines, minutes }).get(plan);
}

// The first of the fullest stretches between two of a line's stops.
export function peakOf(plan) {
  let peak = { load: -1 };
  for (const way of WAYS) {
    for (const line of ridersOf(plan).lines.filter(({ ways }) => ways.includes(way))) {
      const stops = line.stops[way];
      line.loads[way].forEach((load, segment) => {
        if (load <= peak.load * (1 + 1e-12)) return;
        const ends = [stops.lastIndexOf(true, segment), stops.indexOf(true, segment + 1)];
        peak = { load, line, from: ends[way], to: ends[1 - way] };
      });
    }
  }
  return peak;
}

// `change[origin][to]` is in minutes, below 0 for a faster trip, and null where nobody travels.
export function againstBaseline(plan) {
  const [now, before] = [ridersOf(plan).minutes, ridersOf(baseline).minutes];
  const group = () => ({ share: 0, minutes: 0, pairs: [] });
  const groups = { better: group(), same: group(), worse: group() };
  const change = data.demand.map((row, origin) =>
    row.map((riders, to) => {
      if (!riders) return null;
      const difference = now[origin][to] - before[origin][to];
      const same = Math.abs(difference) <= UNCHANGED_MINUTES;
      const minutes = same ? 0 : difference;
      const own = same ? groups.same : groups[minutes < 0 ? "better" : "worse"];
      own.share += riders / trips;
      own.minutes += (minutes * riders) / trips;
      own.pairs.push({ origin, to, riders, minutes });
      return minutes;
    }),
  );
  for (const own of Object.values(groups)) own.minutes = own.share ? own.minutes / own.share : 0;
  return { change, ...groups };
}

// For each station, its service by direction and the trips that have it as their `end`: "origin" or "to".
// Figures come as `before` and `after`. Without riders, it has no `minutes` and no shares.
export function byStation(plan, end) {
  const [before, after] = [ridersOf(baseline), ridersOf(plan)];
  const both = (figureOf) => ({ before: figureOf(before), after: figureOf(after) });
  const { change } = againstBaseline(plan);
  return stations.map((_, station) => {
    const own = stations.flatMap((_, other) => {
      const [origin, to] = end === "origin" ? [station, other] : [other, station];
      const minutes = both((riders) => riders.minutes[origin][to]);
      return data.demand[origin][to]
        ? { origin, to, riders: data.demand[origin][to], minutes }
        : [];
    });
    const riders = sum(own.map((trip) => trip.riders));
    const mean = (valueAt) =>
      sum(own.map((trip) => trip.riders * valueAt(trip.origin, trip.to))) / riders;
    const frequency = WAYS.map((way) =>
      both(({ lines }) =>
        sum(lines.map((line) => (line.stops[way][station] ? line.frequency : 0))),
      ),
    );
    const outcome = riders && {
      minutes: both(({ minutes }) => mean((origin, to) => minutes[origin][to])),
      better: mean((origin, to) => change[origin][to] < 0),
      worse: mean((origin, to) => change[origin][to] > 0),
    };
    return { station, riders, frequency, trips: own, ...outcome };
  });
}
