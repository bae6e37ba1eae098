// The brief's lines: where each stops, by name, and how often it runs.

import { BEFORE, part, quote, row, supersede, table } from "./brief-parts.js";
import { baseline, isDay, stations, vehicle } from "./data.js";
import { byId, html } from "./dom.js";
import {
  describeLine,
  groupServiceText,
  headwayText,
  LEAST_RUN,
  linesText,
  serviceText,
  takesText,
  towards,
} from "./line-words.js";
import { byKind, isGrouped, linesOf } from "./service.js";
import { capitalised, listed, VEHICLES } from "./words.js";

const named = (at) => html("bdi", {}, stations[at]);

// Names may hold commas, so semicolons part them.
function namesOf(places) {
  const runs = [];
  for (const at of places) {
    if (Math.abs(at - runs.at(-1)?.at(-1)) === 1) runs.at(-1).push(at);
    else runs.push([at]);
  }
  const words = (run) =>
    run.length < LEAST_RUN
      ? run.flatMap((at) => ["; ", named(at)])
      : ["; ", "every station from ", named(run[0]), " to ", named(run.at(-1))];
  return runs.flatMap(words).slice(1);
}

// In the order of travel: the stops or, where those are fewer, the stations that it skips.
function stopsInWords(line, way) {
  const route = [...stations.keys()].slice(line.first, line.last + 1);
  if (way) route.reverse();
  const stopping = route.filter((at) => line.stops[way][at]);
  const skipped = route.filter((at) => !line.stops[way][at]);
  const ends = ["from ", named(route[0]), " to ", named(route.at(-1))];
  if (!skipped.length) return [`All ${route.length} stations `, ...ends, "."];
  if (skipped.length >= stopping.length) return ["Stops at ", ...namesOf(stopping), "."];
  return ["Runs ", ...ends, ", and skips ", ...namesOf(skipped), "."];
}

function stationsOf(line) {
  if (line.alike) return stopsInWords(line, 0);
  const oneWay = (way) =>
    html("div", {}, html("i", {}, capitalised(towards(way))), "\u200e: ", stopsInWords(line, way));
  return line.ways.map(oneWay);
}

function nameOf(line) {
  return [html("b", {}, line.label), " ", html("bdi", {}, line.name ?? describeLine(line))];
}

function kindsText(lines) {
  const kind = (group) =>
    `${new Set(group.lines.flat()).size} ${group.kind} (${groupServiceText(group)})`;
  return `${linesText(lines)}: ${listed(byKind(lines).map(kind))}.`;
}

function baselineText() {
  const lines = linesOf(baseline);
  if (isGrouped(baseline)) return kindsText(lines);
  return `${listed(lines.map((line) => `${line.name ?? describeLine(line)} (${serviceText(line)})`))}.`;
}

function hourService(plan) {
  const lineRow = (line) =>
    row(nameOf(line), stationsOf(line), headwayText(line), line.vehicles ?? takesText(line));
  const headings = ["Line", "Stations", "How often", VEHICLES];
  const before = [html("b", {}, `${capitalised(BEFORE)}: `), baselineText()];
  return [
    table("lines", headings, html("tbody", {}, linesOf(plan).map(lineRow))),
    plan !== baseline && html("p", {}, before),
  ];
}

function dayService(plan) {
  const item = (line) => html("li", {}, nameOf(line), "\u200e: ", stationsOf(line));
  supersede(byId("service"));
  return [
    !isGrouped(plan) && html("ul", {}, linesOf(plan).map(item)),
    html("p", { class: "help" }, `The time between ${vehicle.many}, and how many it takes:`),
    ...quote(byId("service-table")),
  ];
}

export function linesPart(plan) {
  const many =
    isGrouped(plan) && html("p", {}, kindsText(linesOf(plan)), " The map shows their stations.");
  const service = isDay ? dayService(plan) : !many && hourService(plan);
  return part("The lines and their service", many, service);
}
