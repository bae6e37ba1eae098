// Lines in a planner's words: their kinds, their directions and their service.

import { baseline, data, stations } from "./data.js";
import { hasDirections, kindOf, patternOf, runsOf, WAY_NAMES, WAYS } from "./patterns.js";
import { wholeDay } from "./periods.js";
import { buses, capitalised, counted, figure, listed } from "./words.js";

// Every plan has an L1, so the baseline's says whose it is wherever another plan is in view.
export function lineName(plan, line) {
  return plan === baseline ? `Baseline ${line.label}` : line.label;
}

export const LEAST_RUN = 4; // Of neighbouring stations that are named by their ends.

// The names of the stations that are marked.
export function stationsText(marked) {
  const name = (at) => `${stations[at]}\u200e`;
  return listed(
    runsOf(marked).flatMap((run) =>
      run.length >= LEAST_RUN
        ? `every station from ${name(run[0])} to ${name(run.at(-1))}`
        : run.map(name),
    ),
  );
}

export function towards(way) {
  return `towards ${stations.at(way ? 0 : -1)}`;
}

// As a heading over one direction's chart or table.
export function wayTitle(way) {
  return capitalised(towards(way)) + (hasDirections ? ` (${WAY_NAMES[way]})` : "");
}

export function rateText(frequency) {
  return String(Number(frequency.toFixed(frequency < 1 ? 2 : 1)));
}

// A headway that is exact reads as it would be published. One that is rounded keeps its decimal.
function minutesText({ headway }) {
  const short = Number(headway.toFixed(2));
  const exact = Math.abs(short - headway) <= data.constants.slack * headway;
  return exact ? String(short) : figure(headway, 1);
}

// One train in a window of three hours does not come every 180 minutes.
function isRare({ ways }, { frequency }) {
  return ways.length === 1 && frequency < 1;
}

// As a table's cell has it, for one period.
export function intervalText(line, service) {
  return isRare(line, service)
    ? `${rateText(service.frequency)} an hour`
    : `${minutesText(service)} min`;
}

// Over several periods it is a range, and says if the line misses some.
export function headwayText(line) {
  const running = line.services.filter(Boolean).sort((a, b) => a.headway - b.headway);
  const ends = [running[0], running.at(-1)];
  const range = (texts) => [...new Set(texts)].join("–");
  const often = isRare(line, ends[1])
    ? `${range(ends.toReversed().map(({ frequency }) => rateText(frequency)))} times an hour`
    : `every ${range(ends.map(minutesText))}\u00a0min`;
  const missing = line.services.includes(null);
  return missing ? `${often} in ${running.length} of ${line.services.length} periods` : often;
}

// The vehicles of a line, or of its service in one period.
export function takesText(line, { vehicles } = line) {
  return line.vehicles === null ? `${WAY_NAMES[line.ways[0]]} only` : buses(vehicles);
}

export function serviceText(line) {
  const counts = new Set(line.services.filter(Boolean).map(({ vehicles }) => vehicles));
  const varies = line.vehicles !== null && counts.size > 1;
  return `${headwayText(line)}, ${varies ? "up to " : ""}${takesText(line)}`;
}

// Of one of `byKind`'s groups.
export function groupText({ kind, lines }) {
  return `${capitalised(kind)}, ${counted(new Set(lines.flat()).size, "line")}`;
}

export function groupServiceText({ frequency }, { per } = wholeDay) {
  const rates = frequency.map(rateText);
  if (rates[0] === rates[1]) return `${rates[0]} ${per} each way`;
  const [one, other] = WAYS.filter((way) => frequency[way]);
  return `${rates[one]} ${per} ${WAY_NAMES[one]}${other ? `, ${rates[other]} down` : " only"}`;
}

export function linesText(lines) {
  return counted(lines.length, lines.some((line) => line.ways[1]) ? "line" : "one-way line");
}

function wayText({ stops, counts, alike }, way) {
  const kind = kindOf(stops[way]);
  if (kind === "all-stop") return kind;
  const nonStop = !alike && counts[way] === 2 && kind !== "short-turn";
  return nonStop ? "non-stop" : `${counts[way]}-stop ${kind}`;
}

function isOfOneKind({ stops, counts }) {
  return Math.min(...counts) > 2 && kindOf(stops[0]) === kindOf(stops[1]);
}

function patternText(pattern) {
  if (pattern.alike) return wayText(pattern, 0);
  if (isOfOneKind(pattern)) return `${kindOf(pattern.stops[0])} (${stopsText(pattern)})`;
  return pattern.ways.map((way) => `${wayText(pattern, way)} ${WAY_NAMES[way]}`).join(", ");
}

export function describeLine(line) {
  const kind = line.alike && kindOf(line.stops[0]);
  return kind && kind !== "all-stop" ? `${kind}, ${line.counts[0]} stops` : patternText(line);
}

// For where there is no room to name the kind of each direction.
export function stopsText({ alike, ways, counts }) {
  return alike || ways.length === 1 ? null : `${counts[0]} stops up, ${counts[1]} down`;
}

export function describeFamily(family) {
  return capitalised(family.lines.map(patternOf).map(patternText).join(" + "));
}

// As a sentence has it. A line is named for the direction in which it makes more stops.
export function linePhrase(line, briefly) {
  const way = Number(line.counts[1] > line.counts[0]);
  const kind = briefly ? kindOf(line.stops[way]) : wayText(line, way);
  const name = `a ${kind} line`.replace(/^a (?=all|ex|8|11-|18-)/, "an ");
  if (line.alike || briefly) return `${name} ${headwayText(line)}`;
  const other = () =>
    isOfOneKind(line) ? `${line.counts[1 - way]} stops` : wayText(line, 1 - way);
  const back = line.ways.length === 1 ? "one way" : `${other()} back`;
  return `${name} to ${stations[way ? line.first : line.last]} (${back}) ${headwayText(line)}`;
}
