// The brief's risks: every warning of the answer, and what the figures assume.

import { part, quote, supersede } from "./brief-parts.js";
import { crowdingOf } from "./crowding-figures.js";
import { warningText } from "./crowding-view.js";
import { data, isCrowded, isDay, stations, vehicle } from "./data.js";
import { byId, html } from "./dom.js";
import { lackText } from "./fault-words.js";
import { headroomElement, headroomText } from "./headroom.js";
import { wholeDay } from "./periods.js";
import { peakOf } from "./riders.js";
import { loadLimit, state } from "./state.js";
import { recordOf, study } from "./study.js";
import { hasLoads } from "./unfinished.js";
import { loadText } from "./words.js";

// Of the answer, these have places of their own. Whatever else it says is a risk.
const PLACED =
  "h1, noscript, #sentence, #tiles, #reason, #faults, #brief-limits, #study-line, .screen-only";

const headed = (name, ...content) => [html("b", {}, `${name}: `), ...content.flat()];

// The tile's verdict, without its headroom.
function loadVerdict() {
  const note = byId("tiles").querySelector(".peak-load .note").cloneNode(true);
  note.querySelector("div")?.remove();
  return quote(note);
}

function load(plan) {
  if (!hasLoads({ chosen: plan, span: wholeDay })) {
    return headed("Load", `not known while ${lackText(plan)}.`);
  }
  const { line, from, to, period } = peakOf(plan);
  const where = `${line.label} from ${stations[from]} to ${stations[to]}\u200e`;
  const fullest = `the fullest ${vehicle.one} carries ${loadText(plan.peakLoad)} riders`;
  if (state.span === wholeDay) supersede(byId("load-note"));
  const when = isDay ? `, in ${period.name}\u200e` : "";
  return headed("Load", `${fullest}, on ${where}${when}. `, loadVerdict(), ".");
}

function headroom(plan) {
  const limit = loadLimit();
  if (plan.unfinished) return [];
  if (limit === null) {
    return headed("Headroom", `not known, since no limit is set on a ${vehicle.one}'s load.`);
  }
  const words = (share) =>
    share < -data.constants.slack
      ? `none. Demand must fall by ${headroomText(share).slice(1)} for loads to keep the limit.`
      : `demand can grow by ${headroomText(share)} before a load passes the limit.`;
  const meanwhile = "not worked out in time for printing.";
  return headed("Headroom", headroomElement(plan, limit, { words, meanwhile }));
}

function queues(plan) {
  if (!isCrowded || plan.unfinished) return [];
  if (state.span === wholeDay) supersede(byId("saturation-warning"));
  const warning = warningText(crowdingOf(plan));
  const meaning = ` Saturation is the share of the hour for which ${vehicle.many} stand there.`;
  return warning.length ? [...warning, meaning] : [];
}

function studied(plan) {
  if (!study) {
    const none = "this page has none, so the figures are for one forecast of demand and speeds.";
    return plan ? headed("Study", none) : [];
  }
  const said = byId("study-line").hidden ? [] : quote(byId("study-line"));
  const keeping = `the fleet${study.capacityChecked ? " or the limit on load" : ""}`;
  const meaning = ` A scenario varies the assumptions; a plan fails there if it exceeds ${keeping}.`;
  return recordOf(plan) ? headed("Study", said, meaning) : said;
}

function faults() {
  return [...byId("faults").children].map((fault) => [html("b", { class: "fault" }, quote(fault))]);
}

function warnings() {
  return [...byId("answer").children]
    .filter((each) => !each.matches(PLACED) && !each.hidden)
    .flatMap((each) => (each.matches("ul") ? [...each.children] : each))
    .map(quote);
}

// The front's note is for every period, whichever is chosen.
function easing() {
  const note = document.querySelector("#front .eased");
  return note ? [html("b", {}, note.textContent)] : [];
}

function assumptions() {
  return [...byId("standing").querySelectorAll(".assumed")].map(quote);
}

export function risksPart(plan) {
  const own = plan ? [load(plan), headroom(plan), queues(plan)] : [];
  const items = [...faults(), ...own, studied(plan), easing(), ...warnings(), ...assumptions()]
    .filter(({ length }) => length)
    .map((item) => html("li", {}, item));
  return part("Risks and assumptions", html("ul", { class: "risks" }, items));
}
