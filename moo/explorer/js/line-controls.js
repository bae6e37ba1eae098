// Each line's ends, and its service in each period, as controls. They are made once for each row,
// and then only brought up to date, so that none is replaced while it is in use.

import { lineColour } from "./colours.js";
import { data, isDay, lineLabel, stations, vehicle } from "./data.js";
import { button, byId, html, swatch } from "./dom.js";
import { amend, amender, shownRows } from "./editing.js";
import { MEASURES, withEnds, withoutLine, withService, withWayBack } from "./edits.js";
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
const ENDS = {
  first: { word: "From", verb: "start", fits: (at, { last }) => at < last },
  last: { word: "to", verb: "end", fits: (at, { first }) => at > first },
};

// By row. In this file a control is its `element`, and `show(line)`, which brings it up to date.
const controls = [];
let known = []; // The lines of the last plan whose figures were worked out.

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// One-way lines have no vehicles of their own.
function measureOf(line) {
  return line.ways.length > 1 ? state.measure : "headway";
}

// By period. Under crowding riders lengthen a cycle, by as much as is known.
function amountsOf(line, measure = measureOf(line)) {
  const own = known.find(({ text }) => text === patternText(line));
  return periods.map((period) => {
    const cycle = own?.services[period.at]?.cycle ?? cycleOf(line, period);
    return line.services[period.at] ? MEASURES[measure].of(line.services[period.at], cycle) : 0;
  });
}

function endMenu(row, end) {
  const { word, verb, fits } = ENDS[end];
  const option = (name, at) =>
    html(
      "option",
      { value: at },
      `${at + 1} ${name}${data.rules.turning[verb][at] ? "" : " (no turning)"}`,
    );
  const menu = html("select", { "data-key": `${end}${row}` }, stations.map(option));
  const move = amender(menu).make;
  menu.addEventListener("change", () =>
    move((rows) => {
      const { first, last } = { ...rows[row], [end]: menu.selectedIndex };
      return withEnds(rows, rows[row], first, last);
    }),
  );
  const show = (line) => {
    menu.ariaLabel = `${lineLabel(line.at)} runs ${word.toLowerCase()}`;
    for (const each of menu.options) each.disabled = !fits(each.index, line);
    menu.selectedIndex = line[end];
  };
  return { element: html("label", { class: "end" }, word, menu), show };
}

function unitText(line, { at }) {
  if (!line.services[at]) return "not running";
  if (measureOf(line) === "vehicles")
    return `${vehicle.many}, every ${figure(amountsOf(line, "headway")[at], 1)} min`;
  return line.ways.length > 1 ? `min, ${buses(amountsOf(line, "vehicles")[at])}` : "min";
}

function stepper(row, period) {
  const withAmount = (rows, amount) =>
    withService(
      rows,
      rows[row],
      measureOf(rows[row]),
      amountsOf(rows[row]).with(period.at, amount),
    );
  // Null where there is no further step. Only in a day may a line stop running.
  const stepped = (line, up) => {
    const amount = amountsOf(line)[period.at];
    const next = MEASURES[measureOf(line)].stepped(amount, up ? 1 : -1);
    return next === amount || (next === 0 && !isDay) ? null : next;
  };
  const steps = ["−", "+"].map((sign, up) =>
    button(sign, `step${up}-${row}-${period.at}`, () => {
      const next = stepped(shownRows()[row], up);
      if (next !== null) amend(withAmount(shownRows(), next));
    }),
  );
  const key = `amount${row}-${period.at}`;
  const box = html("input", { type: "number", min: 0, placeholder: "off", "data-key": key });
  const typing = amender(box);
  const typed = () => (box.validity.badInput ? Number.NaN : Number(box.value));
  // A refusal also takes back the numbers that were typed on the way.
  const apply = () => typing.make((rows) => withAmount(rows, typed())) && typing.drop();
  // A box is empty, or holds 0, on the way to other numbers.
  const isNumber = () => box.validity.valid && typed() > 0;
  box.addEventListener("input", () => isNumber() && apply());
  box.addEventListener("change", () => {
    if (!isNumber()) apply();
    typing.keep();
  });
  const unit = html("small");
  const show = (line) => {
    const [measure, amount] = [measureOf(line), amountsOf(line)[period.at]];
    const whose = `${lineLabel(line.at)}${isDay ? ` in ${period.name}` : ""}`;
    steps.forEach((step, up) => {
      step.ariaLabel = `${STEP_NAMES[measure][up]} on ${whose}`;
      step.ariaDisabled = String(stepped(line, up) === null);
    });
    box.ariaLabel = `${measure === "vehicles" ? vehicle.many : "Minutes of headway"} on ${whose}`;
    box.step = measure === "vehicles" ? 1 : "any";
    if (typed() !== amount) box.value = amount ? Number(amount.toFixed(2)) : "";
    setText(unit, unitText(line, period));
  };
  const name = isDay && html("bdi", {}, period.name);
  const element = html(
    "div",
    { class: "stepper" },
    name,
    html("span", {}, steps[0], box, steps[1]),
    unit,
  );
  return { element, show };
}

function lineControls(row) {
  // Its button may go, so the focus moves to one that stays.
  const action = (words, key, edit) =>
    button(words, `${key}${row}`, () => {
      amend(edit(shownRows(), shownRows()[row]));
      if (!actions[key].checkVisibility()) byId("add-line").focus({ preventScroll: true });
    });
  const actions = {
    back: action("Run both ways", "back", withWayBack),
    remove: action("Remove", "remove", withoutLine),
  };
  const [dot, label] = [swatch(""), html("span")];
  const menus = Object.keys(ENDS).map((end) => endMenu(row, end));
  const steppers = periods.map((period) => stepper(row, period));
  const element = html(
    "div",
    { class: "line-controls", role: "group" },
    html("b", {}, dot, label),
    menus.map((menu) => menu.element),
    html(
      "div",
      { class: "steppers" },
      steppers.map((each) => each.element),
    ),
    actions.back,
    actions.remove,
  );
  const show = (line) => {
    setText(label, lineLabel(line.at));
    dot.style.color = lineColour(line.at);
    element.ariaLabel = `Line ${lineLabel(line.at)}`;
    actions.remove.ariaLabel = `Remove ${lineLabel(line.at)}`;
    actions.back.hidden = line.ways.length > 1;
    for (const part of [...menus, ...steppers]) part.show(line);
  };
  return { element, show };
}

function drawLineControls() {
  if (!state.editing || !state.chosen) return;
  const rows = shownRows();
  known = linesOf(state.chosen);
  byId(`measure-${state.measure}`).checked = true;
  while (controls.length > rows.length) controls.pop().element.remove();
  while (controls.length < rows.length) {
    controls.push(lineControls(controls.length));
    byId("line-controls").append(controls.at(-1).element);
  }
  for (const line of rows) controls[line.row].show(line);
}

export function setUpLineControls() {
  for (const measure in MEASURES)
    byId(`measure-${measure}`).addEventListener("change", () => update({ measure }));
  view(["editing", "chosen", "pending", "measure", "editNote"], drawLineControls);
}
