// Reading and writing a plan's text. The twin of problems/domain/plan.py and day_plan.py.
//
// A written line is a pattern, as patterns.js has it, with its `services` by period. A service has
// `vehicles`, a `frequency`, or both; `headway` is the frequency again where it is written in
// minutes. What is not stated is 0, and a service is null where the line does not run.

import { data, stations } from "./data.js";
import { patternFrom, patternOf, rangesOf } from "./patterns.js";
import { periods } from "./periods.js";

const LINE = /^([^x@]+)(?:x([^x@]+))?(?:@([^x@]+))?$/;
const STOPS = /^\d+(-\d+)?(,\d+(-\d+)?)*$/;
const OFTEN = /^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(min)?$/;

export function withVehicles(vehicles) {
  return { vehicles, frequency: 0, headway: 0 };
}

export function withHeadway(headway) {
  return { vehicles: 0, frequency: 60 / headway, headway };
}

// Whether `moo evaluate` would take it as vehicles, a frequency or a headway.
export function isAmount(value) {
  return value >= data.constants.smallest && value <= data.constants.largest;
}

function numbersOf(stops) {
  return stops.flatMap((stop, at) => (stop ? at + 1 : []));
}

// Three or more in a row are a range.
function stopsText(stops) {
  const runs = [];
  for (const number of numbersOf(stops)) {
    if (runs.at(-1)?.at(-1) === number - 1) runs.at(-1).push(number);
    else runs.push([number]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join())).join();
}

export function patternText({ stops, alike }) {
  return alike ? stopsText(stops[0]) : stops.map(stopsText).join("/");
}

function serviceText(services) {
  const list = (textOf) => services.map((service) => (service ? textOf(service) : 0)).join();
  const running = services.filter(Boolean);
  const inMinutes = running.every(({ headway }) => headway);
  const often = ({ frequency, headway }) => (inMinutes ? `${headway}min` : frequency);
  return (
    (running[0].vehicles ? `x${list(({ vehicles }) => vehicles)}` : "") +
    (running[0].frequency ? `@${list(often)}` : "")
  );
}

function compareLines(one, other) {
  for (const [way, stops] of one.stops.entries()) {
    const [own, theirs] = [numbersOf(stops), numbersOf(other.stops[way])];
    const differing = own.findIndex((number, at) => number !== theirs[at]);
    const order = (own.at(differing) ?? 0) - (theirs[differing] ?? 0);
    if (differing >= 0 || own.length < theirs.length) return differing >= 0 ? order : -1;
  }
  return 0;
}

// In canonical order, each with its place `at` in it.
export function inOrder(lines) {
  return lines.toSorted(compareLines).map((line, at) => ({ ...line, at }));
}

export function planText(lines) {
  return inOrder(lines)
    .map((line) => patternText(line) + serviceText(line.services))
    .join(" ");
}

function isSoundList(text) {
  if (!STOPS.test(text)) return false;
  const ranges = rangesOf(text);
  const rises = ranges.every(
    ([first, last], at) => (ranges[at - 1]?.[1] ?? -1) < first && first <= last,
  );
  return rises && ranges[0][0] < ranges.at(-1)[1] && ranges.at(-1)[1] < stations.length;
}

function readPattern(text) {
  const lists = text.split("/");
  const given = lists.filter(Boolean);
  if (lists.length > 2 || !given.length || !given.every(isSoundList)) return null;
  const { stops } = patternOf(text);
  const ends = stops.map((own) => `${own.indexOf(true)} ${own.lastIndexOf(true)}`);
  return given.length < 2 || ends[0] === ends[1] ? patternFrom(stops) : null;
}

// One value holds for all periods.
function byPeriod(text = "0") {
  const values = text.split(",");
  return values.length === 1 ? periods.map(() => values[0]) : values;
}

function readServices(counted, timed) {
  const [vehicles, often] = [byPeriod(counted), byPeriod(timed).map((text) => text.match(OFTEN))];
  if (vehicles.length !== periods.length || often.length !== periods.length) return null;
  if (!vehicles.every((text) => /^\d+$/.test(text)) || often.includes(null)) return null;
  const services = often.map(([, number, minutes], at) => {
    const stated = minutes && +number ? withHeadway(+number) : { frequency: +number, headway: 0 };
    return +vehicles[at] || +number ? { ...stated, vehicles: +vehicles[at] } : null;
  });
  const running = services.filter(Boolean);
  const isSound = (service) =>
    (!counted || isAmount(service.vehicles)) &&
    (!timed || (isAmount(service.frequency) && isAmount(service.headway || 1))) &&
    !service.headway === !running[0].headway;
  return running.length && running.every(isSound) ? services : null;
}

function readLine(word) {
  const [, stops, counted, timed] = word.match(LINE) ?? [];
  const pattern = stops && readPattern(stops);
  const services = pattern && readServices(counted, timed);
  return services && (pattern.ways.length > 1 || !counted) ? { ...pattern, services } : null;
}

// The lines in canonical order, or null for a text that `moo evaluate` would refuse.
export function readPlan(text) {
  const lines = text.toLowerCase().replaceAll("×", "x").trim().split(/\s+/).map(readLine);
  if (lines.includes(null) || new Set(lines.map(patternText)).size < lines.length) return null;
  return inOrder(lines);
}
