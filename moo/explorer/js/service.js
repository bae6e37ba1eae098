// A plan's lines, with their times and frequencies. The twin of problems/domain/timing.py and
// problems/allocation/service.py.

import { baseline, data, lineLabel, sum } from "./data.js";
import { kindOf, patternOf, WAYS } from "./patterns.js";
import { totalOver, wholeDay } from "./periods.js";

const MOST_LISTED_LINES = 6;
const KINDS = ["all-stop", "short-turn", "limited", "short limited", "express", "short express"];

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

function cycleOf({ stops, counts, ways, first, last }, { timing }) {
  const { run, pace, dwell, layover } = timing;
  const end = dwell.length - 1;
  const moving = [run[0][last] - run[0][first], run[1][end - first] - run[1][end - last]];
  const standing = (way) => sum(dwell.filter((_, at) => stops[way][at])) + layover / 2;
  return sum(ways.map((way) => moving[way] * pace[counts[way]] + standing(way)));
}

// `vehicles` and `frequency` are by period, and are 0 or missing where the text gives none.
function statedLines(plan) {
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

// Null where the line does not run. Python has shared out the vehicles of one-way lines, so that
// one of them may have none.
function serviceIn(period, pattern, stated) {
  let [vehicles, frequency] = [stated.vehicles[period.at], stated.frequency[period.at]];
  if (!vehicles && !frequency) return null;
  const cycle = cycleOf(pattern, period);
  frequency ||= vehicles / cycle;
  if (pattern.ways.length > 1) {
    vehicles ||= Math.max(1, Math.ceil(frequency * cycle - data.constants.slack));
  }
  return { vehicles, frequency, headway: 60 / frequency };
}

// The lines that run in the span, each with its place `at` among the day's, and its `services` by
// period of the span. `frequency` is its departures in the span, `headway` its shortest and
// `vehicles` its most. One-way lines share their vehicles, so the `vehicles` of each are null.
export function linesOf(plan, span = wholeDay) {
  return (plan.lines ?? statedLines(plan)).flatMap((stated, at) => {
    const [pattern, services] = [patternOf(stated.text), []];
    for (const { period } of span.parts) services[period.at] = serviceIn(period, pattern, stated);
    const running = services.filter(Boolean);
    if (!running.length) return [];
    return {
      ...stated,
      ...pattern,
      at,
      label: lineLabel(at),
      services,
      frequency: totalOver(span, (period) => services[period.at]?.frequency ?? 0),
      headway: Math.min(...running.map(({ headway }) => headway)),
      vehicles: pattern.ways.length > 1 ? Math.max(...running.map((each) => each.vehicles)) : null,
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
