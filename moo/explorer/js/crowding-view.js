// What crowding does to the chosen plan: added waits, dwell, cycles, saturation and convergence.
// Its sentences are those of moo/reports/crowding.py.

import { crowdingOf } from "./crowding-figures.js";
import { data, extent, isCrowded, isDay, stations, sum, vehicle } from "./data.js";
import { fill, html } from "./dom.js";
import { describeLine, towards, wayTitle } from "./line-words.js";
import { pagedTable } from "./paged-table.js";
import { WAY_NAMES, WAYS } from "./patterns.js";
import { spanNote } from "./period-switch.js";
import { state, view } from "./state.js";
import { numbered, tableRow } from "./station-rows.js";
import { counted, figure, listed, percent } from "./words.js";

const NAMED = 3; // Stations at which the wait is named.
const NEGLIGIBLE = 0.05; // Passenger-hours that would be shown as none.
const MOST_DWELL_COLUMNS = 6;
const MOST_FULL_HEADINGS = 3; // Of those columns, on a phone.
const PAGE_ROWS = { stations: 25, lines: 8 };
const EVERY_STATION = [...stations.keys()];
let shown = { lines: [] };

// Without the left-to-right mark, an Arabic or Hebrew name would swap sides with what follows it.
const named = (at) => `${stations[at]}\u200e`;
const isSaturated = (share) => share > data.crowding.thresholds.mostSaturation;

function waitText({ addedWait }, { per, trips }) {
  const hours = sum(addedWait.flat());
  if (hours < NEGLIGIBLE) return [`Full ${vehicle.many} add next to no waiting.`];
  const most = WAYS.flatMap((way) => addedWait[way].map((added, at) => ({ way, at, added })))
    .filter(({ added }) => added >= NEGLIGIBLE)
    .sort((one, other) => other.added - one.added)
    .slice(0, NAMED);
  const where = [...Map.groupBy(most, ({ way }) => way)].map(([way, places]) => {
    const names = places.map(({ at, added }) => `${named(at)} (${figure(added, 1)})`);
    return `${listed(names)} for riders ${towards(way)}`;
  });
  return [
    `Full ${vehicle.many} add ${figure(hours, 1)} passenger-hours of waiting ${per}, or ` +
      `${figure((60 * hours) / trips, 2)} min a trip.`,
    where.length > 0 && ` They add most at ${where.join("; and at ")}.`,
  ];
}

function saturationText({ saturated: { saturation, way, at, period } }) {
  return (
    `Saturation is the share of the hour for which ${vehicle.many} stand at a station. It is ` +
    `greatest at ${named(at)}: ${figure(saturation, 2)} for ${vehicle.many} ${towards(way)}` +
    `${isDay ? `, in ${period.name}` : ""}.`
  );
}

export function warningText({ saturation }) {
  const over = EVERY_STATION.filter((at) => WAYS.some((way) => isSaturated(saturation[way][at])));
  if (!over.length) return [];
  const where = over.length > NAMED ? counted(over.length, "station") : listed(over.map(named));
  return [
    html(
      "b",
      {},
      `Saturation is above the ${data.crowding.thresholds.mostSaturation} that one bay can take at ${where}. `,
    ),
    `Without more bays, ${vehicle.many} will queue, which these figures leave out.`,
  ];
}

function settlingText({ sweeps, gap }, { parts }) {
  const needed = percent(data.crowding.thresholds.settledGap, 2);
  return [
    `Riders' choices settled in ${parts.length > 1 ? "at most " : ""}${counted(sweeps, "sweep")}. ` +
      `The gap, which is what they could still save by choosing otherwise, is ${percent(gap, 4)} ` +
      `of travel time; under ${needed} is needed.`,
  ];
}

const column = (name, value, decimals) => ({
  name,
  value,
  text: (item) => figure(value(item), decimals),
  falling: true,
});
const CYCLES = [
  column("Without riders (min)", (line) => line.emptyCycleMinutes, 1),
  column("With riders (min)", (line) => line.cycleMinutes, 1),
];

// A baseline may have a line for every train, and then has one column for them all.
function dwellColumns(way) {
  const lines = shown.lines.filter(({ ways }) => ways.includes(way));
  if (lines.length <= MOST_DWELL_COLUMNS) {
    const what = lines.length > MOST_FULL_HEADINGS ? "(s)" : "dwell (s)";
    return lines.map(({ label, dwell }) => column(`${label} ${what}`, (at) => dwell[way][at], 0));
  }
  const range = (at) => extent(lines.flatMap(({ dwell }) => dwell[way][at] ?? []));
  const value = (at) => (range(at)[1] < 0 ? null : range(at)[1]);
  const text = (at) => [...new Set(range(at).map((seconds) => figure(seconds)))].join("–");
  return [{ name: "Dwell (s)", value, text, falling: true }];
}

function stationColumns(way) {
  const saturation = (at) => shown.saturation[way][at];
  return [
    column("Added wait (h)", (at) => shown.addedWait[way][at], 1),
    {
      ...column("Satur\u00adation", saturation, 2),
      tone: (at) => (isSaturated(saturation(at)) ? "worse" : null),
    },
    ...dwellColumns(way),
  ];
}

function lineRow(line) {
  const name = [html("b", {}, line.label), " ", html("bdi", {}, line.name ?? describeLine(line))];
  return tableRow(name, CYCLES, line);
}

function keyText({ per }) {
  return (
    `Added wait is in passenger-hours ${per}. Under each line is its dwell: the seconds for which ` +
    `one ${vehicle.one} stands at the station, or a dash where it does not stop.`
  );
}

// On paper every station is listed, in the corridor's order.
function drawBrief() {
  const table = (way) => {
    const columns = stationColumns(way);
    const headings = ["Station", ...columns.map(({ name }) => name)];
    const head = html(
      "tr",
      {},
      headings.map((name) => html("th", { scope: "col" }, name)),
    );
    const body = EVERY_STATION.map((at) => tableRow(numbered(at), columns, at));
    return html(
      "div",
      {},
      html("h3", {}, wayTitle(way)),
      html("table", { class: "figures" }, html("thead", {}, head), html("tbody", {}, body)),
    );
  };
  fill("brief-crowding-help", spanNote("crowding"), keyText(state.span));
  fill("brief-crowding-tables", WAYS.map(table));
}

export function setUpCrowding() {
  if (!isCrowded) return;
  const stationTables = WAYS.map((way) =>
    pagedTable(`dwell-${WAY_NAMES[way]}`, {
      columns: () => [{ name: "Station", value: (at) => at }, ...stationColumns(way)],
      items: () => EVERY_STATION,
      row: (at) => tableRow(numbered(at), stationColumns(way), at),
      pageRows: PAGE_ROWS.stations,
    }),
  );
  const cycleTable = pagedTable("cycles", {
    columns: () => [{ name: "Line's cycle", value: ({ at }) => at }, ...CYCLES],
    items: () => shown.lines,
    row: lineRow,
    pageRows: PAGE_ROWS.lines,
  });

  function draw() {
    const { chosen, span } = state;
    if (!chosen || chosen.unfinished) return;
    shown = crowdingOf(chosen, span);
    fill("added-wait", waitText(shown, span));
    fill("saturation", saturationText(shown));
    fill("saturation-warning", warningText(shown));
    fill("settling", settlingText(shown, span));
    fill("dwell-key", keyText(span));
    cycleTable.draw(0, state.viewport.brief ? Infinity : PAGE_ROWS.lines);
    for (const table of stationTables) table.draw();
    if (state.viewport.brief) drawBrief();
  }

  for (const way of WAYS) fill(`dwell-${WAY_NAMES[way]}-title`, wayTitle(way));
  view(["chosen", "span", "viewport"], draw, { slow: true });
}
