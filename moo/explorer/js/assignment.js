// What riders do in one period, under the run's model. The twin of problems/models/assignment.py.

import { isCrowded, settings, stations } from "./data.js";
import { WAYS } from "./patterns.js";
import { assignStrategies } from "./strategies.js";
import { assignThesis } from "./thesis.js";
import { clockOf } from "./timing.js";

// The models under which neither direction bears on the other. equilibrium.js has `crowding`.
const MODELS = { strategies: assignStrategies, thesis: assignThesis, "thesis-code": assignThesis };
const AS_PROGRAMMED = settings.model === "thesis-code";

// Writes trip times into `minutes`, if given. Returns each line's riders an hour by segment.
function assignOneWay(lines, period, way, asProgrammed, minutes) {
  const down = way === 1;
  const at = (step) => (down ? stations.length - 1 - step : step);
  const travelling = lines.map((line) => ({
    stops: down ? line.stops[way].toReversed() : line.stops[way],
    clock: clockOf(line, period, way, asProgrammed),
    frequency: line.frequency,
    flow: stations.map(() => 0),
  }));
  MODELS[settings.model]({
    lines: travelling,
    demand: (origin, to) => period.demand[at(origin)][at(to)],
    wait: settings.wait_factor,
    penalty: settings.transfer_penalty_min / 60,
    misread: asProgrammed && down,
    record(origin, to, hours) {
      if (minutes) minutes[at(origin)][at(to)] = 60 * hours;
    },
  });
  return travelling.map(({ flow }) => (down ? flow.slice(0, -1).reverse() : flow.slice(0, -1)));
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
