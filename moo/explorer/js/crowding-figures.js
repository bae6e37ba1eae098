// What the model `crowding` adds to a plan's figures. The twin of moo/runs/crowding.py.

import { stations, sum } from "./data.js";
import { WAYS } from "./patterns.js";
import { totalOver, wholeDay } from "./periods.js";
import { linesOf, settledIn } from "./service.js";

// Of places, the first at which `valueAt` is greatest.
function worstOf(places, valueAt) {
  const most = places.reduce((most, place) => Math.max(most, valueAt(place)), 0);
  return places.find((place) => valueAt(place) >= most * (1 - 1e-12));
}

// `addedWait`, in passenger-hours, `saturation` and each line's `dwell`, in seconds, are by
// direction and station. Over several periods, waits are sums and the rest the worst of any.
export function crowdingOf(plan, span = wholeDay) {
  const periods = span.parts.map(({ period }) => period);
  const found = new Map(periods.map((period) => [period, settledIn(plan, period)]));
  const lines = linesOf(plan, span);
  const byPlace = (valueAt) => WAYS.map((way) => stations.map((_, at) => valueAt(way, at)));
  const stopTime = (line, period, way, at) =>
    found.get(period).lines.get(line.at)?.stopTime[way][at] ?? 0;
  const saturationAt = ({ period, way, at }) =>
    sum(
      lines.map(
        (line) => (line.services[period.at]?.frequency ?? 0) * stopTime(line, period, way, at),
      ),
    );
  const worst = (valueIn) => Math.max(...periods.map(valueIn));
  const places = periods.flatMap((period) => byPlace((way, at) => ({ period, way, at })).flat());
  const saturated = worstOf(places, saturationAt);
  const timesOf = (line) => {
    const { cycle, emptyCycle } = worstOf(line.services.filter(Boolean), (own) => own.cycle);
    const dwell = byPlace((way, at) =>
      line.stops[way][at] ? 3600 * worst((period) => stopTime(line, period, way, at)) : null,
    );
    return { ...line, cycleMinutes: 60 * cycle, emptyCycleMinutes: 60 * emptyCycle, dwell };
  };
  return {
    lines: lines.map(timesOf),
    addedWait: byPlace((way, at) => totalOver(span, (each) => found.get(each).addedWait[way][at])),
    saturation: byPlace((way, at) => worst((period) => saturationAt({ period, way, at }))),
    saturated: { ...saturated, saturation: saturationAt(saturated) },
    gap: worst((period) => found.get(period).gap),
    sweeps: worst((period) => found.get(period).sweeps),
  };
}
