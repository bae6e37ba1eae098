// The plan as a strip map, with the baseline below it. Its stops are the editor's controls.

import { lineColour, MUTED } from "./colours.js";
import { baseline, settings, stations, vehicle } from "./data.js";
import { byId, fill, html } from "./dom.js";
import { shownRows } from "./editing.js";
import { linesText, towards } from "./line-words.js";
import { ridersWithoutDirectLine, WAY_NAMES } from "./patterns.js";
import { wholeDay } from "./periods.js";
import { isGrouped, linesOf, vehiclesIn } from "./service.js";
import { nearestShown, state, view } from "./state.js";
import { clearStopButtons, showStopButtons } from "./stop-buttons.js";
import { drawBands, kindText, roomIn } from "./strip-drawing.js";
import { comparedRows, editorRows, kindRows, lineRows } from "./strip-rows.js";
import { buses, listed, percent } from "./words.js";

// Stations, beyond which the map takes the page's whole width.
const MOST_BESIDE = { viewing: 40, editing: 27 };

// All that the map shows, with nothing shortened.
function inWords(row) {
  const list = ({ way, shares }) => {
    const stops = stations.flatMap((name, at) =>
      shares[at] ? ["; ", `${at + 1}\u00a0`, html("bdi", {}, name)] : [],
    );
    return [way === null ? ". Stops: " : `. Stops ${WAY_NAMES[way]}: `, ...stops.slice(1)];
  };
  return html("li", {}, html("b", {}, kindText(row)), `: ${row.service}`, row.tracks.flatMap(list));
}

function keyText(groups) {
  const tracks = groups.flatMap(({ rows }) => rows.flatMap((row) => row.tracks));
  const directions = tracks.some(({ way }) => way !== null)
    ? `A row for each line, and a dot where it stops both ways. ▷ is a stop up, ${towards(0)}, and ◁ a stop down, ${towards(1)}.`
    : "A row for each line, and a dot where it stops. Lines run the same both ways.";
  const partly = tracks.some(({ shares }) => shares.some((share) => share > 0 && share < 1));
  return directions + (partly ? " A small solid mark is a stop of only some lines of a kind." : "");
}

function changesText(plan) {
  if (plan.stranded) return ""; // Some could not change either.
  const [now, before] = [plan, baseline].map(
    (each) => ridersWithoutDirectLine(linesOf(each), state.span) / state.span.trips,
  );
  if (!now && !before) return "";
  const share = (part) =>
    `${percent(part, 1)} of riders have no direct line, and must change ${vehicle.one}`;
  if (!now) return `Every rider has a direct line. In the baseline, ${share(before)}.`;
  if (plan === baseline) return `${share(now)}.`;
  return `${share(now)}; in the baseline ${before ? percent(before, 1) : "none"} must.`;
}

// A baseline whose vehicles are stated has only that total.
function sharingText(plan) {
  const oneWay = linesOf(plan, state.span).filter((line) => line.vehicles === null);
  if (!oneWay.length || (plan === baseline && settings.baseline_vehicles)) return "";
  const counts = state.span.parts.map(({ period }) => vehiclesIn(oneWay, period));
  const upTo = new Set(counts).size > 1 ? "up to " : "";
  return `Running one way takes ${upTo}${buses(Math.max(...counts))} in all. `;
}

function idleText(plan) {
  const idle = linesOf(plan).filter(({ services }) => services[state.span.at] === null);
  if (!idle.length || isGrouped(plan)) return "";
  const labels = listed(idle.map(({ label }) => label));
  return `${labels} ${idle.length > 1 ? "do" : "does"} not run in this period. `;
}

function groupOf(plan) {
  const byKind = isGrouped(plan) && !byId("every-line").checked;
  return {
    heading: byKind
      ? `${plan.label}: ${linesText(linesOf(plan, state.span))}, by kind`
      : plan.label,
    rows: (byKind ? kindRows : lineRows)(plan, state.span),
    // The loads colour a grouped plan by kind, so its single lines have no colour to match.
    colour: plan === state.chosen && byKind === isGrouped(plan) ? lineColour : () => MUTED,
  };
}

function isEditing() {
  return state.editing && !state.viewport.brief;
}

function editorGroups() {
  const { chosen, pending, span, oneWay } = state;
  const rows = editorRows(shownRows(), pending ? null : chosen, span, oneWay);
  const edited = { heading: chosen.label, rows, colour: lineColour, editable: true };
  const nearest = nearestShown();
  if (!nearest) return [edited, { ...groupOf(baseline), colour: () => MUTED }];
  const heading = `Nearest: ${nearest.label}`;
  return [edited, { heading, rows: comparedRows(nearest, chosen, span), colour: () => MUTED }];
}

function editorKey(groups) {
  const split = groups[0].rows.some(({ tracks }) => tracks[0].way !== null);
  return [
    "Click a stop to add or drop it, or use the arrow keys and Space. Under each is what that would " +
      `do to travel time, in passenger-hours ${wholeDay.per}. Blue saves time, an underlined figure ` +
      "breaks a limit, and ✕ leaves riders behind.",
    ` Rebalance finds the best service for these lines, with no more ${vehicle.many}.`,
    split && ` ▷ is a stop up, ${towards(0)}, and ◁ a stop down.`,
    nearestShown() && " On the nearest plan, a ring is a further stop and a cross is one fewer.",
  ];
}

let measured = {};

function room() {
  const long = stations.length > MOST_BESIDE[isEditing() ? "editing" : "viewing"];
  if (measured.viewport !== state.viewport || measured.long !== long) {
    byId("choose").classList.toggle("long", long);
    measured = { viewport: state.viewport, long, ...roomIn(byId("strip-map")) };
  }
  return measured;
}

function drawStripMap() {
  clearStopButtons();
  if (!state.chosen) return showStopButtons();
  const plans = [...new Set([state.chosen, baseline])];
  const groups = isEditing() ? editorGroups() : plans.map(groupOf);
  fill("strip-map", drawBands(room(), groups));
  showStopButtons();
  fill("strip-map-words", plans.flatMap((plan) => lineRows(plan, state.span)).map(inWords));
  fill("strip-map-key", isEditing() ? editorKey(groups) : keyText(groups));
  fill("plan-note", idleText(state.chosen), sharingText(state.chosen), changesText(state.chosen));
}

export function setUpStripMap() {
  byId("every-line").parentElement.hidden = !isGrouped(baseline);
  byId("every-line").addEventListener("change", drawStripMap);
  const needs = ["chosen", "span", "viewport", "editing"];
  view(needs, () => isEditing() || drawStripMap(), { slow: true });
  view(
    [...needs, "pending", "oneWay", "showNearest", "left", "weights"],
    () => isEditing() && drawStripMap(),
  );
}
