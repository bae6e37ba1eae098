// What riders do in one period, under the run's model. The twin of problems/models/assignment.py.

import { isCrowded, settings, stations } from "./data.js";
import { WAYS } from "./patterns.js";
import { assignStrategies } from "./strategies.js";
import { assignThesis } from "./thesis.js";
import { clockOf, idealOf } from "./timing.js";

// The models under which neither direction bears on the other. equilibrium.js has `crowding`.
const MODELS = { strategies: assignStrategies, thesis: assignThesis, "thesis-code": assignThesis };
export const AS_PROGRAMMED = settings.model === "thesis-code";

// One direction as the models are given it, with stations in order of travel; `at` turns them back.
// `relative` is what an hour of a trip's time adds to deviation.
export function legOf(lines, period, way, asProgrammed = false) {
  const down = way === 1;
  const at = (step) => (down ? stations.length - 1 - step : step);
  const demand = (origin, to) => period.demand[at(origin)][at(to)];
  return {
    at,
    lines: lines.map((line) => ({
      stops: down ? line.stops[way].toReversed() : line.stops[way],
      clock: clockOf(line, period, way, asProgrammed),
      frequency: line.frequency,
      flow: new Float64Array(stations.length),
    })),
    demand,
    relative: (origin, to) =>
      demand(origin, to) / idealOf(at(origin), at(to), period) / period.trips,
    wait: settings.wait_factor,
    penalty: settings.transfer_penalty_min / 60,
    misread: asProgrammed && down,
  };
}

// Writes trip times into `minutes`, if given. Returns each line's riders an hour by segment.
function assignOneWay(lines, period, way, asProgrammed, minutes) {
  const leg = legOf(lines, period, way, asProgrammed);
  const record = (origin, to, hours) => {
    if (minutes) minutes[leg.at(origin)][leg.at(to)] = 60 * hours;
  };
  MODELS[settings.model]({ ...leg, record });
  const flows = leg.lines.map(({ flow }) => [...flow.subarray(0, -1)]);
  return way ? flows.map((flow) => flow.reverse()) : flows;
}

// The `minutes` of each trip, which are null where it cannot be made, and `flows`: riders an hour by
// direction, line and segment. Under crowding they are those of the equilibrium that was `settled`.
export function assign(lines, period, settled) {
  if (isCrowded) {
    const flows = WAYS.map((way) => lines.map(({ at }) => settled.lines.get(at).flow[way]));
    return { minutes: settled.minutes, flows };
  }
  const minutes = stations.map(() => stations.map(() => null));
  const flows = WAYS.map((way) => {
    const flow = assignOneWay(lines, period, way, AS_PROGRAMMED, minutes);
    // Routes, and so loads, never count the dwell at a skipped station.
    return AS_PROGRAMMED ? assignOneWay(lines, period, way, false) : flow;
  });
  return { minutes, flows };
}
