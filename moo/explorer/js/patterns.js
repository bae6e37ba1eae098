// A line's stops, without its service. The twin of problems/domain/plan.py and line_set.py.
//
// A pattern is the stops up and the stops down, each a true or false for every station. A one-way
// line has no stop in its other direction.

import { data, stations, sum, unlistedPlans } from "./data.js";
import { totalOver, wholeDay } from "./periods.js";

export const WAYS = [0, 1];
export const WAY_NAMES = ["up", "down"];

// Whether any line on the page differs by direction. If none does, the page never says up or down.
export const hasDirections = [
  ...data.front.lines,
  ...[data.baseline, ...data.own, ...unlistedPlans].map((plan) => plan.text),
].some((text) => text.includes("/"));

// "1-3,7" has the ranges [0, 2] and [6, 6].
export function rangesOf(text) {
  return (text ? text.split(",") : []).map((part) => {
    const [first, last = first] = part.split("-");
    return [first - 1, last - 1];
  });
}

// The stations that are marked, in groups of neighbours.
export function runsOf(marked) {
  const runs = [];
  for (const [at, mark] of marked.entries()) {
    if (mark && !marked[at - 1]) runs.push([]);
    if (mark) runs.at(-1).push(at);
  }
  return runs;
}

function stopsOf(text) {
  const stops = stations.map(() => false);
  for (const [first, last] of rangesOf(text)) stops.fill(true, first, last + 1);
  return stops;
}

// `ways` are the directions that it runs, and `alike` whether it makes the same stops in both.
export function patternFrom(stops) {
  const ways = WAYS.filter((way) => stops[way].includes(true));
  const [first, last] = [stops[ways[0]].indexOf(true), stops[ways[0]].lastIndexOf(true)];
  const alike = stops[0].every((stop, at) => stop === stops[1][at]);
  return { stops, ways, first, last, alike, counts: stops.map(sum) };
}

export function patternOf(text) {
  const [up, down = up] = text.split("/").map(stopsOf);
  return patternFrom([up, down]);
}

export function kindOf(stops) {
  const [first, last] = [stops.indexOf(true), stops.lastIndexOf(true)];
  const [count, whole] = [sum(stops), last - first + 1 === stops.length];
  if (count === last - first + 1) return whole ? "all-stop" : "short-turn";
  const kind = 2 * count <= last - first + 1 ? "express" : "limited";
  return whole ? kind : `short ${kind}`;
}

// The first two lines that are not nested: each skips a stop of the other's.
export function crossedLines(lines) {
  const skips = (one, other, way) =>
    one.ways.includes(way) &&
    other.stops[way].some(
      (stop, at) => stop && one.first < at && at < one.last && !one.stops[way][at],
    );
  for (const [at, one] of lines.entries()) {
    const other = lines
      .slice(at + 1)
      .find((line) => WAYS.some((way) => skips(one, line, way) && skips(line, one, way)));
    if (other) return [one, other];
  }
  return null;
}

// The span's riders whose trip has no direct line among those that run in their period.
export function ridersWithoutDirectLine(lines, span = wholeDay) {
  return totalOver(span, ({ at, demand }) => {
    const running = lines.filter(({ services }) => services[at]);
    const isDirect = (origin, to) =>
      running.some(({ stops }) => stops[+(to < origin)][origin] && stops[+(to < origin)][to]);
    return sum(
      demand.map((row, origin) =>
        sum(row.map((riders, to) => (riders && !isDirect(origin, to) ? riders : 0))),
      ),
    );
  });
}
