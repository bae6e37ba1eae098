// A plan's lines as the views need them, with their cycles, frequencies and vehicles.

import { baseline, data, isCrowded, lineLabel, sum } from "./data.js";
import { equilibriumOf } from "./equilibrium.js";
import { kindOf, patternOf, WAYS } from "./patterns.js";
import { totalOver, wholeDay } from "./periods.js";
import { remembered } from "./remembered.js";
import { cycleOf, unsettled, vehiclesFor } from "./timing.js";
import { finish } from "./work.js";

const MOST_LISTED_LINES = 6;
const KINDS = ["all-stop", "short-turn", "limited", "short limited", "express", "short express"];

// `vehicles` and `frequency` are by period, and are 0 or missing where the text gives none.
function statedLines(plan) {
  if (plan.lines) return plan.lines;
  const frequencyOf = (text) =>
    text.endsWith("min") ? 60 / Number.parseFloat(text) : Number(text);
  return plan.service.split(" ").map((service, at) => {
    const [, vehicles = "", often = ""] = service.match(/^(?:x([^@]+))?(?:@(.+))?$/);
    return {
      text: plan.family.lines[at],
      vehicles: vehicles.split(",").map(Number),
      frequency: often.split(",").map(frequencyOf),
    };
  });
}

// The lines that run in a period, as crowding is given them.
export function unsettledLines(plan, period) {
  return statedLines(plan).flatMap(({ text, vehicles, frequency }, at) => {
    const service = [vehicles[period.at] || 0, frequency[period.at] || 0];
    return service.some(Boolean) ? unsettled({ ...patternOf(text), at }, period, ...service) : [];
  });
}

// A plan's equilibrium in a period, under crowding. A baseline may be run with that `eased`, and an
// edited plan has been `operated` already.
export const settledIn = remembered((plan, period) => {
  if (plan.operated) return plan.operated.hours[period.at].settled;
  const crowding = plan.eased?.[period.at]?.crowding ?? data.crowding.given;
  return finish(equilibriumOf(unsettledLines(plan, period), period, crowding));
});

// Null where the line does not run. One-way lines have had their vehicles shared out, so that
// one of them may have none. Cycles are in hours.
function serviceIn(plan, period, line) {
  let [vehicles, frequency] = [line.vehicles[period.at], line.frequency[period.at]];
  if (!vehicles && !frequency) return null;
  const [emptyCycle, byVehicles] = [cycleOf(line, period), !frequency];
  const found = isCrowded ? settledIn(plan, period).lines.get(line.at) : null;
  const cycle = emptyCycle + (found?.slowed ?? 0);
  frequency ||= found?.frequency ?? vehicles / cycle;
  if (line.ways.length > 1) vehicles ||= vehiclesFor(frequency, cycle);
  return { vehicles, frequency, headway: 60 / frequency, cycle, emptyCycle, byVehicles };
}

// The lines that run in the span, each with its place `at` among the day's, and its `services` by
// period of the span. `frequency` is its departures in the span, `headway` its shortest and
// `vehicles` its most. One-way lines share their vehicles, so the `vehicles` of each are null.
export function linesOf(plan, span = wholeDay) {
  return statedLines(plan).flatMap((stated, at) => {
    const [line, services] = [{ ...stated, ...patternOf(stated.text), at }, []];
    for (const { period } of span.parts) services[period.at] = serviceIn(plan, period, line);
    const running = services.filter(Boolean);
    if (!running.length) return [];
    return {
      ...line,
      label: lineLabel(at),
      services,
      frequency: totalOver(span, (period) => services[period.at]?.frequency ?? 0),
      headway: Math.min(...running.map(({ headway }) => headway)),
      vehicles: line.ways.length > 1 ? Math.max(...running.map((each) => each.vehicles)) : null,
    };
  });
}

export function vehiclesIn(lines, { at }) {
  return sum(lines.map(({ services }) => services[at]?.vehicles ?? 0));
}

export function departuresIn(lines, { at }, way) {
  const running = lines.filter(({ ways, services }) => ways.includes(way) && services[at]);
  return sum(running.map(({ services }) => services[at].frequency));
}

// A feed's baseline can have a line for each train, which is too many to take in one by one.
export function isGrouped(plan) {
  return plan === baseline && plan.lineCount > MOST_LISTED_LINES;
}

// For each kind, its `lines` and their departures, both by direction.
export function byKind(lines) {
  return KINDS.flatMap((kind) => {
    const own = WAYS.map((way) =>
      lines.filter((line) => line.ways.includes(way) && kindOf(line.stops[way]) === kind),
    );
    const frequency = own.map((each) => sum(each.map((line) => line.frequency)));
    return own.flat().length ? { kind, lines: own, frequency } : [];
  });
}
