// The plans that the limits leave, as a file for a spreadsheet.

import { baseline, data, hasCost, isDay, lineLabel, notation, settings, stations } from "./data.js";
import { download } from "./download.js";
import { quickHeadroom } from "./headroom.js";
import { rangesOf, WAY_NAMES } from "./patterns.js";
import { scoreOf } from "./picking.js";
import { loadLimit } from "./state.js";

// A spreadsheet runs a cell that starts as a formula does. Where its separator is a semicolon or
// a tab, a cell can start after one of those too.
function csvCell(value) {
  if (typeof value !== "string") return value;
  const inert = value.replace(/(^|[;\t\r\n])([\s"]*[=+\-@])/g, "$1'$2");
  return `"${inert.replaceAll('"', '""')}"`;
}

// A name that could be taken for several is put in quotes, as in a CSV.
function stationName(at) {
  const name = stations[at];
  return /["|·]|(^|\s)to(\s|$)/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}

// Each line's stops by name, with "to" for all the stations between. Names hold commas, and a
// semicolon would end the cell in many countries' spreadsheets.
function stopNames(family) {
  const name = (ends) => [...new Set(ends)].map(stationName).join(" to ");
  const list = (label, stops) => `${label}: ${rangesOf(stops).map(name).join(" · ")}`;
  family.names ??= family.lines
    .flatMap((line, at) =>
      line.includes("/")
        ? line.split("/").map((stops, way) => list(`${lineLabel(at)} ${WAY_NAMES[way]}`, stops))
        : list(lineLabel(at), line),
    )
    .join(" | ");
  return family.names;
}

// What the rows were worked out and chosen under. Each row repeats it, so the file is one table.
// Later columns go to the right of earlier ones, whose places a user's formulas may rely on.
function circumstances({ weights, limits }) {
  // The column `baseline_vehicles` is the count that scores use, whether or not it was stated.
  const chosen = (later) =>
    Object.fromEntries(
      Object.entries(settings).filter(
        ([name]) => data.laterSettings.includes(name) === later && name !== "baseline_vehicles",
      ),
    );
  return {
    corridor: data.name,
    model: settings.model,
    weight_travel_time: weights[0],
    weight_deviation: weights[1],
    weight_vehicles: weights[2],
    filter_max_vehicles: limits.vehicles,
    filter_max_lines: limits.lines,
    filter_max_load: limits.load,
    filter_beats_baseline: limits.beats,
    baseline_plan: notation(baseline),
    baseline_travel_time: baseline.travelTime,
    baseline_deviation: baseline.deviation,
    baseline_vehicles: baseline.vehicles,
    baseline_peak_load: baseline.peakLoad,
    baseline_mean_trip_min: baseline.minutes,
    ...(hasCost && { baseline_cost: baseline.cost }),
    ...chosen(false),
    rules: data.search.rules,
    ...chosen(true),
    filter_max_vehicle_km: limits.km,
    filter_max_cost: limits.cost,
    baseline_vehicle_km: baseline.vehicleKm,
    ...(isDay && { baseline_vehicle_hours: baseline.vehicleHours }),
  };
}

export function downloadCsv(plans, state) {
  const columns = {
    id: (plan) => plan.id,
    travel_time: (plan) => plan.travelTime,
    deviation: (plan) => plan.deviation,
    vehicles: (plan) => plan.vehicles,
    line_count: (plan) => plan.lineCount,
    plan: notation,
    peak_load: (plan) => plan.peakLoad,
    mean_trip_min: (plan) => plan.minutes,
    ...(hasCost && { cost: (plan) => plan.cost }),
    score: (plan) => scoreOf(plan, state.weights),
    beats_baseline: (plan) => plan.beats,
    family: (plan) => plan.family.number,
    stations: (plan) => stopNames(plan.family),
  };
  const limit = loadLimit();
  const lastColumns = {
    headroom: (plan) => quickHeadroom(plan, limit),
    vehicle_km: (plan) => plan.vehicleKm,
    ...(isDay && { vehicle_hours: (plan) => plan.vehicleHours }),
  };
  const common = circumstances(state);
  const repeated = Object.values(common).map(csvCell);
  const cells = (plan, own) => Object.values(own).map((value) => csvCell(value(plan)));
  const row = (plan) => [...cells(plan, columns), ...repeated, ...cells(plan, lastColumns)];
  const rows = [Object.keys({ ...columns, ...common, ...lastColumns }), ...plans.map(row)];
  const text = rows.map((cells) => `${cells.join(",")}\r\n`);
  // Without the byte order mark, Excel garbles accents.
  download("plans.csv", ["\ufeff", ...text], "text/csv");
}
