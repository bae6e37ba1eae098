// The chosen plan's main figures, each beside the baseline's.

import { baseline, data, hasCost, isDay, vehicle } from "./data.js";
import { html } from "./dom.js";
import { lackText } from "./fault-words.js";
import { headroomElement } from "./headroom.js";
import { wholeDay } from "./periods.js";
import { isOverloaded, loadLimit } from "./state.js";
import {
  amountText,
  changeOf,
  figure,
  loadText,
  OBJECTIVES,
  percent,
  sizeText,
  valueText,
} from "./words.js";

function tile(name, value, unit, note, tone = "") {
  return html(
    "div",
    { class: `tile ${tone}` },
    html("dt", {}, name),
    html("dd", { class: "value" }, value, " ", html("span", { class: "unit" }, unit)),
    html("dd", { class: "note" }, note),
  );
}

function compared(change, was) {
  if (!change) return ["Same as the baseline"];
  const [arrow, word, tone] = change < 0 ? ["▼", "below", "better"] : ["▲", "above", "worse"];
  return [[html("b", {}, `${arrow} ${sizeText(change)}`), ` ${word} the baseline's ${was}`], tone];
}

// The twin of moo/reports/loads.py.
function loadAgainstBaseline(plan) {
  const [times, was] = [plan.peakLoad / baseline.peakLoad, loadText(baseline.peakLoad)];
  if (Math.abs(times - 1) < 0.005) return `About the baseline's\u00a0${was}`;
  const size = `${percent(Math.abs(times - 1))} ${times > 1 ? "above" : "below"}`;
  return `${times >= 1.95 ? `${figure(times, 1)} times` : size} the baseline's\u00a0${was}`;
}

const unknown = (name, plan) => tile(name, "–", "", `Not known while ${lackText(plan)}`, "warning");

function loadTile(plan) {
  if (plan.starved) return unknown("Peak load", plan);
  const [limit, over] = [loadLimit(), isOverloaded(plan)];
  const fuller = limit === null && plan.peakLoad >= data.constants.fuller * baseline.peakLoad;
  const verdict =
    limit === null ? "Capacity not checked" : `${over ? "Over" : "Within"} the limit of ${limit}`;
  const comparison = plan !== baseline && loadAgainstBaseline(plan);
  const breaks = comparison && isOverloaded(baseline) && ", which breaks the limit";
  const note = fuller
    ? [html("b", {}, `▲ ${comparison}`), `. ${verdict}: these riders may not fit`]
    : [html("b", {}, verdict), comparison && `. ${comparison}`, breaks];
  if (plan.stranded) note.push(". Stranded riders are left out");
  else if (limit !== null) note.push(html("div", {}, "Headroom: ", headroomElement(plan, limit)));
  const tone = fuller || over ? "alarm" : limit === null ? "warning" : "";
  const unit = `riders on a ${vehicle.one}`;
  return tile("Peak load", loadText(plan.peakLoad), unit, note, `peak-load ${tone}`);
}

export function tiles(plan) {
  const units = {
    minutes: "minutes",
    deviation: "× the ideal trip",
    vehicleHours: isDay ? "a day" : "",
  };
  const made = Object.entries(units).map(([key, unit]) => {
    if (plan.unfinished && key !== "vehicleHours") return unknown(OBJECTIVES[key].name, plan);
    const note = compared(changeOf(plan, key), valueText(baseline, key));
    return tile(OBJECTIVES[key].name, valueText(plan, key), unit, ...note);
  });
  const amount = (name, of) => {
    const note = compared(changeOf(plan, of), amountText(baseline[of]));
    return tile(name, amountText(plan[of]), wholeDay.per, ...note);
  };
  made.push(loadTile(plan), amount("Vehicle-km", "vehicleKm"));
  return hasCost ? [...made, amount("Cost", "cost")] : made;
}
