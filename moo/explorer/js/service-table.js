// A day's service: a row for each line, a column for each period, and what it all takes.

import { baseline, hasCost, isDay, settings } from "./data.js";
import { byId, fill, html } from "./dom.js";
import { describeLine, intervalText, linesText, rateText, takesText } from "./line-words.js";
import { WAY_NAMES, WAYS } from "./patterns.js";
import { clockText, periods } from "./periods.js";
import { departuresIn, isGrouped, linesOf, vehiclesIn } from "./service.js";
import { state } from "./state.js";
import { amountText, buses, changeText, figure, VEHICLES, valueText } from "./words.js";

const LEAST_COLUMN = 64;
const WIDE = 660;
const BESIDE = { wide: 240, narrow: 26 }; // The card's padding, and any column of names in day.css.
const remembered = new WeakMap();

function lineRow(line) {
  const cell = (service) =>
    service
      ? [intervalText(line, service), " ", html("small", {}, takesText(line, service))]
      : [html("span", { class: "idle" }, "not running")];
  return {
    name: () => [html("b", {}, line.label), " ", html("bdi", {}, line.name ?? describeLine(line))],
    cell: ({ at }) => cell(line.services[at]),
  };
}

function departureRows(lines) {
  const rates = WAYS.map((way) => periods.map((each) => rateText(departuresIn(lines, each, way))));
  const ways = String(rates[0]) === String(rates[1]) ? ["each way"] : WAY_NAMES;
  return ways.map((words, way) => ({
    name: () => `Departures an hour ${words}`,
    cell: ({ at }) => rates[way][at],
  }));
}

// A row makes its `name()` and each period's `cell(period)` anew, since a plan may be shown twice.
function groupOf(plan) {
  const lines = linesOf(plan);
  const total = {
    name: () => `${VEHICLES} in all`,
    cell: (period) => figure(vehiclesIn(lines, period)),
    kind: "total",
  };
  return isGrouped(plan)
    ? { heading: `${plan.label}: ${linesText(lines)}`, rows: [...departureRows(lines), total] }
    : { heading: plan.label, rows: [...lines.map(lineRow), ...(lines.length > 1 ? [total] : [])] };
}

function drawBand(band, groups, columns) {
  const heading = ({ name, start, end }) =>
    html(
      "th",
      { scope: "col" },
      html("bdi", {}, name),
      " ",
      html("small", {}, `${clockText(start)}–`, html("wbr"), clockText(end)),
    );
  // A shorter last band keeps the columns of those above it.
  const blanks = () => Array.from({ length: columns - band.length }, () => html("td"));
  const row = ({ name, cell, kind }) =>
    html(
      "tr",
      { class: kind },
      html("th", { scope: "row" }, name()),
      band.map((period) => html("td", {}, cell(period))),
      blanks(),
    );
  const body = ({ heading, rows }) =>
    html(
      "tbody",
      {},
      html("tr", {}, html("th", { scope: "rowgroup", colspan: columns + 1 }, heading)),
      rows.map(row),
    );
  const head = html("thead", {}, html("tr", {}, html("td"), band.map(heading), blanks()));
  return html("table", { class: "service", style: `--columns:${columns}` }, head, groups.map(body));
}

// The plans share their columns. Periods that do not fit in the card's `width` wrap, as text does.
export function serviceTables(plans, width = state.viewport.width) {
  const beside = BESIDE[state.viewport.width < WIDE ? "narrow" : "wide"];
  const fits = Math.max(1, Math.floor((width - beside) / LEAST_COLUMN));
  const columns = Math.ceil(periods.length / Math.ceil(periods.length / fits));
  const bands = Map.groupBy(periods, ({ at }) => Math.floor(at / columns));
  const groups = plans.map(
    (plan) => remembered.get(plan) ?? remembered.set(plan, groupOf(plan)).get(plan),
  );
  return [...bands.values()].map((band) => drawBand(band, groups, columns));
}

function totals(plan) {
  const against = (name, text) =>
    plan === baseline ? "" : ` (baseline ${text(baseline)}, ${changeText(plan, name)})`;
  const spent = (days) => {
    const part = (name, words) => {
      const text = (each) =>
        days === 1 && name === "vehicleHours"
          ? valueText(each, name)
          : amountText(days * each[name]);
      return words(text(plan)) + against(name, text);
    };
    return [
      part("vehicleHours", (text) => `${text} vehicle-hours`),
      part("vehicleKm", (text) => `${text} vehicle-km`),
      ...(hasCost ? [part("cost", (text) => `a cost of ${text}`)] : []),
    ].join(", ");
  };
  const days = settings.days_per_year;
  return [
    ["Peak fleet", buses(plan.vehicles) + against("vehicles", (each) => figure(each.vehicles))],
    ["A day", spent(1)],
    ...(days ? [[`A year of ${days} days`, spent(days)]] : []),
  ];
}

export function drawService() {
  const plan = state.chosen;
  if (!plan || !isDay) return;
  fill("service-table", serviceTables([...new Set([plan, baseline])], byId("plan").offsetWidth));
  fill(
    "service-totals",
    totals(plan).map(([name, text]) => html("li", {}, html("b", {}, name), `: ${text}.`)),
  );
}
