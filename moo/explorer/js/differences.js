// Where two plans differ: which line of one is which of the other's, and their stops and service.

import { isDay, stations, vehicle } from "./data.js";
import { html } from "./dom.js";
import { describeLine, lineName, serviceText, stationsText } from "./line-words.js";
import { WAY_NAMES, WAYS } from "./patterns.js";
import { periods } from "./periods.js";
import { linesOf } from "./service.js";
import { listed } from "./words.js";

const LEAST_MINUTES = 0.05; // Headways that are nearer than this are written alike.

// The stops, counted in each direction, that only one of two lines makes.
function apart(one, other) {
  let count = 0;
  for (const way of WAYS) {
    for (let at = 0; at < stations.length; at++)
      count += one.stops[way][at] !== other.stops[way][at];
  }
  return count;
}

// `like` gives for each of `lines` the one of `others` that it stands for, with the most alike
// paired first. `distance` counts the stops that differ, and all those of a line that has no pair.
export function matched(lines, others) {
  const pairs = lines.flatMap((line) => others.map((other) => [apart(line, other), line, other]));
  const [like, unpaired] = [new Map(), new Set([...lines, ...others])];
  let distance = 0;
  for (const [count, line, other] of pairs.sort(([one], [two]) => one - two)) {
    if (!unpaired.has(line) || !unpaired.delete(other)) continue;
    unpaired.delete(line);
    like.set(line, other);
    distance += count;
  }
  for (const { counts } of unpaired) distance += counts[0] + counts[1];
  return { like, distance, missing: others.filter((other) => unpaired.has(other)) };
}

// The stations, between the line's own ends, at which `one` stops and `other` does not.
function onlyIn(one, other, { first, last }) {
  const [up, down] = WAYS.map((way) =>
    one.stops[way].map((stop, at) => stop && !other.stops[way][at] && first <= at && at <= last),
  );
  const groups = [
    [up.map((stop, at) => stop && down[at]), ""],
    [up.map((stop, at) => stop && !down[at]), ` going ${WAY_NAMES[0]}`],
    [down.map((stop, at) => stop && !up[at]), ` going ${WAY_NAMES[1]}`],
  ];
  return groups
    .filter(([stops]) => stops.includes(true))
    .map(([stops, way]) => stationsText(stops) + way)
    .join(", and ");
}

function serviceChange(line, other) {
  const differs = ({ at }) => {
    const [own, theirs] = [line.services[at], other.services[at]];
    if (!own || !theirs) return own !== theirs;
    // One-way lines share their vehicles, so a change to one moves the others'.
    if (line.vehicles && other.vehicles && own.vehicles !== theirs.vehicles) return true;
    // With the same vehicles, other stops or other crowds give another headway by themselves.
    if (own.byVehicles && theirs.byVehicles) return false;
    return Math.abs(own.headway - theirs.headway) >= LEAST_MINUTES;
  };
  const changed = periods.filter(differs);
  if (!changed.length) return "";
  if (isDay) return `has another service in ${listed(changed.map(({ name }) => name))}`;
  return `runs ${serviceText(line)} (against ${serviceText(other)})`;
}

function lineChanges(line, other) {
  const [added, dropped] = [onlyIn(line, other, line), onlyIn(other, line, line)];
  const moved = line.first !== other.first || line.last !== other.last;
  return [
    moved && `runs from ${stations[line.first]}\u200e to ${stations[line.last]}\u200e`,
    added && `also stops at ${added}`,
    dropped && `skips ${dropped}`,
    serviceChange(line, other),
  ].filter(Boolean);
}

// A sentence for each line in which `plan` differs from `other`.
function differences(plan, other) {
  const lines = linesOf(plan);
  const { like, missing } = matched(lines, linesOf(other));
  const where = ({ stops }) => stationsText(stops[0].map((stop, at) => stop || stops[1][at]));
  const said = (line) => {
    const name = lineName(plan, line);
    if (!like.has(line)) return `${name} is a further line, which stops at ${where(line)}.`;
    const changes = lineChanges(line, like.get(line));
    return changes.length ? `${name} ${changes.join("; ")}.` : [];
  };
  const lacking = (line) =>
    `It lacks the line (${describeLine(line)}) that stops at ${where(line)}.`;
  return [...lines.flatMap(said), ...missing.map(lacking)];
}

export function differenceList(plan, other) {
  const found = differences(plan, other);
  const items = found.length ? found : [`It has the same stops and ${vehicle.many}.`];
  return html(
    "ul",
    {},
    items.map((text) => html("li", {}, text)),
  );
}
