// Each line's ends, and its service in each period, as controls.

import { lineColour } from "./colours.js";
import { data, isDay, lineLabel, stations, vehicle } from "./data.js";
import { button, byId, fill, html, swatch } from "./dom.js";
import { amend, shownRows } from "./editing.js";
import { MEASURES, withEnds, withoutLine, withService } from "./edits.js";
import { patternText } from "./notation.js";
import { periods } from "./periods.js";
import { linesOf } from "./service.js";
import { state, update, view } from "./state.js";
import { cycleOf } from "./timing.js";
import { buses, figure } from "./words.js";

const STEP_NAMES = {
  vehicles: [`One ${vehicle.one} fewer`, `One ${vehicle.one} more`],
  headway: ["A shorter headway", "A longer headway"],
};

// One-way lines have no vehicles of their own.
function measureOf(line) {
  return line.ways.length > 1 ? state.measure : "headway";
}

// By period. Under crowding riders lengthen a cycle, by as much as is known.
function amountsOf(line, measure, known) {
  const own = known.find(({ text }) => text === patternText(line));
  return periods.map((period) => {
    const cycle = own?.services[period.at]?.cycle ?? cycleOf(line, period);
    return line.services[period.at] ? MEASURES[measure].of(line.services[period.at], cycle) : 0;
  });
}

function endMenu(line, end) {
  const [words, verb] = end === "first" ? ["From", "start"] : ["to", "end"];
  const fits = (at) => (end === "first" ? at < line.last : at > line.first);
  const option = (name, at) => {
    const text = `${at + 1} ${name}${data.rules.turning[verb][at] ? "" : " (no turning)"}`;
    return fits(at) && html("option", { value: at, selected: at === line[end] ? "" : null }, text);
  };
  const change = ({ target }) => {
    const { first, last } = { ...line, [end]: Number(target.value) };
    amend(withEnds(shownRows(), line, first, last));
  };
  const named = `${lineLabel(line.at)} ${end === "first" ? "runs from" : "runs to"}`;
  const menu = { "data-key": `${end}${line.row}`, "aria-label": named, change };
  return html("label", { class: "end" }, words, html("select", menu, stations.map(option)));
}

function stepper(line, period, known) {
  const measure = measureOf(line);
  const amounts = amountsOf(line, measure, known);
  const [amount, key] = [amounts[period.at], `${line.row}-${period.at}`];
  const whose = `${lineLabel(line.at)}${isDay ? ` in ${period.name}` : ""}`;
  const set = (value) => {
    const rows = shownRows();
    amend(withService(rows, rows[line.row], measure, amounts.with(period.at, value)));
  };
  const step = (sign, at) => {
    const next = MEASURES[measure].stepped(amount, at ? 1 : -1);
    const blocked = next === amount || (next === 0 && !isDay);
    const attributes = {
      "aria-label": `${STEP_NAMES[measure][at]} on ${whose}`,
      "aria-disabled": blocked,
    };
    return button(sign, `step${at}-${key}`, () => blocked || set(next), attributes);
  };
  const box = html("input", {
    type: "number",
    min: 0,
    step: measure === "vehicles" ? 1 : "any",
    value: amount ? Number(amount.toFixed(2)) : "",
    placeholder: "off",
    "data-key": `amount${key}`,
    "aria-label": `${measure === "vehicles" ? vehicle.many : "Minutes of headway"} on ${whose}`,
    // After the focus has moved on, so that it is kept.
    change: () => {
      const value = box.validity.badInput ? Number.NaN : Number(box.value);
      if (box.isConnected) setTimeout(set, 0, value);
    },
  });
  const other = amountsOf(line, measure === "vehicles" ? "headway" : "vehicles", known)[period.at];
  let unit = `${vehicle.many}, every ${figure(other, 1)} min`;
  if (measure === "headway") unit = line.ways.length > 1 ? `min, ${buses(other)}` : "min";
  return html(
    "div",
    { class: "stepper" },
    isDay && html("bdi", {}, period.name),
    html("span", {}, step("−", 0), box, step("+", 1)),
    html("small", {}, amount ? unit : "not running"),
  );
}

function lineControls(line, known) {
  const label = lineLabel(line.at);
  const remove = () => {
    amend(withoutLine(shownRows(), line));
    byId("add-line").focus({ preventScroll: true });
  };
  return html(
    "div",
    { class: "line-controls", role: "group", "aria-label": `Line ${label}` },
    html("b", {}, swatch(lineColour(line.at)), label),
    endMenu(line, "first"),
    endMenu(line, "last"),
    html(
      "div",
      { class: "steppers" },
      periods.map((period) => stepper(line, period, known)),
    ),
    button("Remove", `remove${line.row}`, remove, { "aria-label": `Remove ${label}` }),
  );
}

function drawLineControls() {
  if (!state.editing || !state.chosen) return fill("line-controls");
  const known = linesOf(state.chosen);
  byId(`measure-${state.measure}`).checked = true;
  fill(
    "line-controls",
    shownRows().map((line) => lineControls(line, known)),
  );
}

export function setUpLineControls() {
  for (const measure in MEASURES)
    byId(`measure-${measure}`).addEventListener("change", () => update({ measure }));
  view(["editing", "chosen", "pending", "measure", "editNote"], drawLineControls);
}
