// Reading and writing a plan's text. The twin of problems/domain/plan.py and day_plan.py.
//
// A written line is a pattern, as patterns.js has it, with its `services` by period. A service has
// `vehicles`, a `frequency`, or both; `headway` is the frequency again where it is written in
// minutes. What is not stated is 0, and a service is null where the line does not run.

import { data, stations } from "./data.js";
import { patternFrom, patternOf, rangesOf, runsOf } from "./patterns.js";
import { periods } from "./periods.js";

const LINE = /^([^x@]+)(?:x([^x@]+))?(?:@([^x@]+))?$/;
const STOPS = /^\d+(-\d+)?(,\d+(-\d+)?)*$/;
const NONE = /^(0+\.?0*|\.0+)(min)?$/;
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
  const runs = runsOf(stops).map((run) => run.map((at) => at + 1));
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
    for (let at = 0; at < Math.max(own.length, theirs.length); at++) {
      if (own[at] !== theirs[at]) return (own[at] ?? 0) - (theirs[at] ?? 0);
    }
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

// One value holds for all periods. It is empty where the line does not run.
function byPeriod(text = "0") {
  const values = text.split(",").map((value) => (NONE.test(value) ? "" : value || "?"));
  return values.length === 1 ? periods.map(() => values[0]) : values;
}

// Undefined if it is no service.
function readService(counted, timed) {
  const [, number, minutes] = timed.match(OFTEN) ?? [];
  if (counted && !(/^\d+$/.test(counted) && isAmount(+counted))) return undefined;
  if (timed && !(isAmount(+number) && (!minutes || isAmount(60 / number)))) return undefined;
  const often = minutes ? withHeadway(+number) : { frequency: +(number ?? 0), headway: 0 };
  return counted || timed ? { ...often, vehicles: +counted } : null;
}

function readServices(counted, timed) {
  const [vehicles, often] = [byPeriod(counted), byPeriod(timed)];
  if (vehicles.length !== periods.length || often.length !== periods.length) return null;
  const services = often.map((text, at) => readService(vehicles[at], text));
  const running = services.filter(Boolean);
  const isWhole = ({ vehicles, frequency, headway }) =>
    !counted === !vehicles && !timed === !frequency && !headway === !running[0].headway;
  return running.length && !services.includes(undefined) && running.every(isWhole)
    ? services
    : null;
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
