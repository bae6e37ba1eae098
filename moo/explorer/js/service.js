// A plan's lines, with their times and frequencies. The twin of problems/domain/timing.py and
// problems/allocation/service.py.

import { baseline, data, lineLabel, sum } from "./data.js";
import { kindOf, patternOf, WAYS } from "./patterns.js";

const MOST_LISTED_LINES = 6;
const KINDS = ["all-stop", "short-turn", "limited", "short limited", "express", "short express"];

// Hours on the line's clock at each station, in order of travel: a ride is a difference.
export function clockOf(line, way, dwellEverywhere) {
  const { run, pace, dwell } = data.timing;
  let stood = 0;
  return run[way].map((moving, step) => {
    const station = way ? dwell.length - 1 - step : step;
    const clock = moving * pace[line.counts[way]] + stood;
    if (dwellEverywhere || line.stops[way][station]) stood += dwell[station];
    return clock;
  });
}

function cycleOf({ stops, counts, ways, first, last }) {
  const { run, pace, dwell, layover } = data.timing;
  const end = dwell.length - 1;
  const moving = [run[0][last] - run[0][first], run[1][end - first] - run[1][end - last]];
  const standing = (way) => sum(dwell.filter((_, at) => stops[way][at])) + layover / 2;
  return sum(ways.map((way) => moving[way] * pace[counts[way]] + standing(way)));
}

function statedLines(plan) {
  return plan.service.split(" ").map((service, at) => {
    const [, vehicles, number, minutes] = service.match(/^(?:x(\d+))?(?:@(.+?)(min)?)?$/);
    const frequency = minutes ? 60 / number : Number(number);
    return { text: plan.family.lines[at], vehicles: Number(vehicles), frequency };
  });
}

// One-way lines share their vehicles, so the `vehicles` of each are null.
export function linesOf(plan) {
  return (plan.lines ?? statedLines(plan)).map((stated, at) => {
    const line = { ...stated, ...patternOf(stated.text), label: lineLabel(at) };
    const cycle = cycleOf(line);
    line.frequency ||= line.vehicles / cycle;
    line.vehicles ||= Math.max(1, Math.ceil(line.frequency * cycle - data.constants.slack));
    if (line.ways.length === 1) line.vehicles = null;
    line.headway = 60 / line.frequency;
    return line;
  });
}

// A feed's baseline can have a line for each train, which is too many to take in one by one.
export function isGrouped(plan) {
  return plan === baseline && plan.lineCount > MOST_LISTED_LINES;
}

// For each kind, its `lines` and their departures an hour, both by direction.
export function byKind(lines) {
  return KINDS.flatMap((kind) => {
    const own = WAYS.map((way) =>
      lines.filter((line) => line.ways.includes(way) && kindOf(line.stops[way]) === kind),
    );
    const frequency = own.map((each) => sum(each.map((line) => line.frequency)));
    return own.flat().length ? { kind, lines: own, frequency } : [];
  });
}
