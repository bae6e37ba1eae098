// The chosen plan's lines and stations as GeoJSON (RFC 7946). The twin of moo/exports/geojson.py.

import { data, isDay, notation, settings, stations } from "./data.js";
import { byId, html } from "./dom.js";
import { download } from "./download.js";
import { kindOf, WAY_NAMES, WAYS } from "./patterns.js";
import { periods, wholeDay } from "./periods.js";
import { byStation, ridersOf } from "./riders.js";
import { state, view } from "./state.js";

const DECIMALS = 6; // Of a degree, that is about 10 cm.
const MOST_NAMED_STATIONS = 5;

function rounded(_, value) {
  if (typeof value !== "number") return value;
  return Math.round(value * 10 ** DECIMALS) / 10 ** DECIMALS;
}

function feature(type, coordinates, properties) {
  return { type: "Feature", geometry: coordinates && { type, coordinates }, properties };
}

// Periods go by number, since their names need not suit a column.
function byPeriod(figuresIn) {
  const columns = (period) =>
    Object.entries({ name: period.name, ...figuresIn(period) }).map(([name, value]) => [
      `p${period.at + 1}_${name}`,
      value,
    ]);
  return isDay ? Object.fromEntries(periods.flatMap(columns)) : {};
}

function kindOfLine({ stops, ways }) {
  const [one, other] = ways.map((way) => kindOf(stops[way]));
  if (!other) return `${one}, ${WAY_NAMES[ways[0]]} only`;
  return one === other ? one : `${one} up, ${other} down`;
}

// One-way lines share their vehicles, so none has a count of its own. A day has no one headway.
function serviceOf(plan, line, span) {
  const running = ridersOf(plan, span).lines.find(({ at }) => at === line.at);
  const isHour = periods.includes(span);
  return {
    vehicles: line.ways.length > 1 ? (running?.vehicles ?? 0) : null,
    frequency: isHour ? (running?.frequency ?? 0) : null,
    headway_min: isHour && running ? running.headway : null,
    peak_load: running ? Math.max(...running.loads.flat()) : null,
  };
}

// Both directions have the same ends, so one path serves both.
function lineFeature(plan, line) {
  const passed = [...stations.keys()].slice(line.first, line.last + 1);
  if (!line.ways.includes(0)) passed.reverse();
  return feature("LineString", passed.map((at) => data.places[at]).filter(Boolean), {
    feature: "line",
    label: line.label,
    name: line.name ?? null,
    kind: kindOfLine(line),
    direction: line.ways.length === 1 ? WAY_NAMES[line.ways[0]] : "both",
    from_station: stations[passed[0]],
    to_station: stations[passed.at(-1)],
    stops: line.text,
    ...serviceOf(plan, line, wholeDay),
    ...byPeriod((period) => serviceOf(plan, line, period)),
  });
}

function gainsOf({ riders, minutes, better, worse }) {
  return {
    riders,
    mean_trip_before_min: minutes?.before ?? null,
    mean_trip_after_min: minutes?.after ?? null,
    change_min: minutes ? minutes.after - minutes.before : null,
    better_share: better ?? null,
    worse_share: worse ?? null,
  };
}

function linesAt(plan, station, ways = WAYS) {
  return ridersOf(plan).lines.filter(({ stops }) => ways.some((way) => stops[way][station]));
}

function stationFeatures(plan) {
  const hourly = periods.map((period) => byStation(plan, "origin", period));
  return byStation(plan, "origin").map((whole, at) => {
    const labels = (ways) =>
      linesAt(plan, at, ways)
        .map(({ label }) => label)
        .join(", ");
    return feature("Point", data.places[at], {
      feature: "station",
      stop: at + 1,
      name: stations[at],
      km: data.km[at],
      lines: labels(WAYS),
      ...Object.fromEntries(WAYS.map((way) => [`lines_${WAY_NAMES[way]}`, labels([way])])),
      ...gainsOf(whole),
      ...byPeriod((period) => gainsOf(hourly[period.at][at])),
    });
  });
}

// Lines come first, so that a map draws the stations over them.
function geoJson(plan) {
  const lines = ridersOf(plan).lines.map((line) => lineFeature(plan, line));
  const about = { corridor: data.name, model: settings.model, plan: notation(plan) };
  const features = [...lines, ...stationFeatures(plan)];
  return `${JSON.stringify({ type: "FeatureCollection", ...about, features }, rounded)}\n`;
}

// As the command names it. A label that the reader typed may hold anything.
function fileName({ id, label }) {
  const words = id ? ["plan", id] : label.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu);
  return `${words?.join("-") ?? "plan"}.geojson`;
}

// Why the plan cannot be downloaded, or null.
function obstacle(plan) {
  if (plan.unfinished) return "This plan has no travel time yet, so it has no file for a GIS.";
  const lacking = stations.filter((_, at) => !data.places[at] && linesAt(plan, at).length);
  if (!lacking.length) return null;
  const more = lacking.splice(MOST_NAMED_STATIONS).length;
  return (
    `A GIS needs the coordinates of ${lacking.join(", ")}${more ? ` and ${more} more` : ""}. ` +
    "Give moo export a table of station, lat and lon, with --format geojson --coordinates FILE."
  );
}

export function setUpGeoJson() {
  const button = byId("download-geojson");
  button.hidden = !data.places.some(Boolean);
  if (button.hidden) return;
  // A disabled button takes no focus and no tap, so its reason stands in the page.
  const reason = html("p", { id: "geojson-obstacle", class: "help" });
  button.parentElement.after(reason);
  button.setAttribute("aria-describedby", reason.id);
  button.addEventListener("click", () =>
    download(fileName(state.chosen), [geoJson(state.chosen)], "application/geo+json"),
  );
  view(["chosen"], () => {
    reason.textContent = state.chosen && obstacle(state.chosen);
    button.disabled = Boolean(reason.textContent);
    reason.hidden = !button.disabled;
  });
}
