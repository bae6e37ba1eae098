// Pinned plans, side by side with the baseline.

import { MOST_PINS } from "./address.js";
import { baseline, hasCost, isDay } from "./data.js";
import { differenceList } from "./differences.js";
import { button, byId, fill, html } from "./dom.js";
import { LONGEST_NAME } from "./edited-plan.js";
import { isPinned, rename } from "./editing.js";
import { headroomElement } from "./headroom.js";
import { groupServiceText, groupText, lineName, linesText, serviceText } from "./line-words.js";
import { miniature } from "./miniature.js";
import { wholeDay } from "./periods.js";
import { keeps, scoreOf } from "./picking.js";
import { againstBaseline } from "./riders.js";
import { byKind, isGrouped, linesOf } from "./service.js";
import { serviceTables } from "./service-table.js";
import { choose, loadLimit, state, update, view, withAside } from "./state.js";
import {
  amountText,
  changeText,
  figure,
  loadText,
  percent,
  planName,
  RESOURCE,
  valueText,
  weightsText,
} from "./words.js";

// Pinned edits must be told apart, so one that has no name of its own is given a number.
function withName(plan) {
  const isTaken = (name) => state.pins.some((pin) => pin.name === name);
  if (!plan.edited || (plan.name && !isTaken(plan.name))) return plan;
  const stem = [...plan.name].slice(0, LONGEST_NAME - " 2".length).join("") || "Edit";
  let number = plan.name ? 2 : 1;
  while (isTaken(`${stem} ${number}`)) number++;
  rename(`${stem} ${number}`);
  return state.chosen;
}

function togglePin(plan) {
  const others = state.pins.filter(({ key }) => key !== plan.key);
  // An edit is nowhere else, so it is kept within reach.
  if (isPinned(plan)) update({ pins: others, aside: withAside(plan) });
  else update({ pins: [...others, withName(plan)] });
}

// The others are set against the first pin. A baseline of many lines differs in too many ways.
function differing(plan) {
  const first = state.pins.find((pin) => !isGrouped(pin));
  if (!first || plan === first || isGrouped(plan)) return null;
  const heading = html("strong", {}, `Against ${planName(first)}`);
  return html("div", { class: "differences" }, heading, differenceList(plan, first));
}

function linesInWords(plan, lines) {
  if (isGrouped(plan))
    return byKind(lines).map((group) => `${groupText(group)} · ${groupServiceText(group)}`);
  if (lines.length > 6) return [linesText(lines)];
  return lines.map((line) => `${lineName(plan, line)} · ${serviceText(line)}`);
}

function card(plan) {
  if (!plan.shares) {
    const { better, worse } = againstBaseline(plan);
    plan.shares = [better.share, worse.share];
  }
  const changed = (text, name) => [
    text,
    html("small", {}, plan === baseline ? "" : changeText(plan, name)),
  ];
  const objective = (name) => changed(valueText(plan, name), name);
  const amount = (name) => changed(amountText(plan[name]), name);
  const limit = loadLimit();
  const rows = [
    ["Trip, minutes", objective("minutes")],
    ["× the ideal trip", objective("deviation")],
    [RESOURCE, objective("vehicleHours")],
    ...(isDay ? [["Peak fleet", changed(figure(plan.vehicles), "vehicles")]] : []),
    [limit === null ? "Peak load (no limit)" : "Peak load", loadText(plan.peakLoad)],
    ...(limit === null ? [] : [["Headroom", headroomElement(plan, limit)]]),
    ["Vehicle-km", amount("vehicleKm")],
    ...(hasCost ? [[`Cost ${wholeDay.per}`, amount("cost")]] : []),
    ["Riders better off", percent(plan.shares[0])],
    ["Riders worse off", percent(plan.shares[1])],
    ["Score", figure(scoreOf(plan, state.weights), 3)],
  ];
  const lines = linesOf(plan);
  const words = linesInWords(plan, lines);
  if (plan !== baseline && !keeps(plan, state.limits))
    words.push(html("b", {}, "Outside your limits"));
  if (plan.violations?.length) words.push(html("b", {}, "Breaks the run's limits"));
  const remove = { class: "link screen-only", "aria-label": `Unpin ${plan.label}` };
  return html(
    "article",
    { class: "pin", "aria-current": plan.key === state.chosen?.key },
    html(
      "header",
      {},
      button(plan.label, `show${plan.key}`, () => choose(plan), { class: "link" }),
      state.pins.includes(plan) &&
        button("Unpin", `unpin${plan.key}`, () => togglePin(plan), remove),
    ),
    html(
      "dl",
      {},
      rows.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
    ),
    lines.length <= 6 && miniature(lines.map((line) => line.text)),
    html(
      "ul",
      {},
      words.map((text) => html("li", {}, text)),
    ),
    differing(plan),
  );
}

function drawPins() {
  const { pins } = state;
  fill(
    "pins-help",
    `Signed percentages are changes from the baseline. Scores are at ${weightsText(state.weights)}; higher is better.`,
  );
  const plans = pins.length ? [...new Set([...pins, baseline])] : [];
  fill("pins", plans.map(card));
  if (isDay) fill("pins-service", pins.length ? serviceTables(plans) : []);
}

function drawPinButtons() {
  const { pins, chosen } = state;
  for (const id of ["compare", "compare-link"]) byId(id).hidden = !pins.length;
  const [pinned, full] = [isPinned(chosen), pins.length >= MOST_PINS];
  const label = pinned ? "Unpin" : full ? `${MOST_PINS} are pinned` : "Pin to compare";
  Object.assign(byId("pin"), {
    textContent: label,
    disabled: !chosen || chosen.unfinished || Boolean(state.pending) || (full && !pinned),
  });
}

export function setUpCompare() {
  byId("pin").addEventListener("click", () => togglePin(state.chosen));
  view(["pins", "chosen", "pending"], drawPinButtons);
  view(["pins", "chosen", "weights", "limits", "viewport"], drawPins, { slow: true });
}
