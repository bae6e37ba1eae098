// The editor's tools, and what it says of the last edit.

import { changesBetween } from "./change-words.js";
import { baseline, data, settings } from "./data.js";
import { differenceList } from "./differences.js";
import { button, byId, fill, html } from "./dom.js";
import { LONGEST_NAME, rowsOf } from "./edited-plan.js";
import {
  amend,
  canRedo,
  canUndo,
  keepShown,
  rebalanceShown,
  redo,
  rename,
  shownRows,
  takeUp,
  undo,
} from "./editing.js";
import { withNewLine } from "./edits.js";
import { limitsText } from "./limits.js";
import { setUpLineControls } from "./line-controls.js";
import { nearestShown, state, update, view } from "./state.js";
import { setUpStopButtons } from "./stop-buttons.js";
import { buses, planName } from "./words.js";

function open(editing) {
  const rows = rowsOf(state.chosen);
  if (editing && state.chosen.edited) keepShown();
  const byHeadway = rows.every(({ services }) => services.every((each) => !each?.vehicles));
  update({
    editing,
    editNote: null,
    measure: data.rules.headways || byHeadway ? "headway" : "vehicles",
    oneWay: rows.some(({ alike, ways }) => !alike && ways.length > 1),
  });
}

function summary() {
  const { chosen, pending } = state;
  if (pending) return ["Working out the figures. Those on the page are still of the plan before."];
  const origin = chosen.edited ? (chosen.origin ?? baseline) : chosen;
  const stated = origin === baseline && baseline.today && settings.baseline_vehicles;
  const counting =
    stated &&
    ` The baseline is counted as the ${buses(stated)} stated for it, and a copy by what its lines need.`;
  if (!chosen.edited) return [`Any change makes a copy of ${planName(chosen)}.`, counting];
  return [
    html("b", {}, `Against ${planName(origin)}: `),
    `${changesBetween(origin, chosen).join(", ")}.`,
    counting,
    chosen.violations.length > 0 && html("b", { class: "alert" }, " It breaks the run's limits."),
  ];
}

function drawTools() {
  const { editing, chosen, editNote, oneWay } = state;
  for (const part of document.querySelectorAll(".editing-only")) part.hidden = !editing;
  Object.assign(byId("amend"), { textContent: editing ? "Done" : "Amend this plan" });
  byId("amend").ariaExpanded = String(editing);
  if (!editing || !chosen) return;
  // A button that is disabled outright would lose the keyboard's focus.
  byId("undo").ariaDisabled = String(!canUndo());
  byId("redo").ariaDisabled = String(!canRedo());
  fill("rebalance", state.rebalancing ? "Stop rebalancing" : "Rebalance");
  byId("show-nearest").ariaPressed = String(state.showNearest);
  byId(oneWay ? "one-way" : "both-ways").checked = true;
  const name = byId("plan-name");
  name.disabled = !chosen.edited;
  if (name !== document.activeElement || !chosen.edited) name.value = chosen.name ?? "";
  fill("edit-summary", summary());
  fill("edit-note", state.rebalancing ? "Rebalancing…" : editNote?.text);
  byId("edit-note").classList.toggle("alert", Boolean(editNote?.refused));
}

function drawNearest() {
  const { editing, showNearest, chosen } = state;
  if (!editing || !showNearest || !chosen) return fill("nearest");
  const nearest = nearestShown();
  const where = `of the front${limitsText(state.limits) && " within your limits"}`;
  if (!nearest) {
    const none = chosen.unfinished
      ? `Every plan ${where} has more ${data.resource.name}.`
      : `No plan ${where} is as good as this one on all three objectives.`;
    return fill(
      "nearest",
      html("p", {}, state.left.includes(chosen) ? "This plan is on the front." : none),
    );
  }
  const good = chosen.unfinished ? `has no more ${data.resource.name}` : "no worse";
  fill(
    "nearest",
    html(
      "p",
      {},
      html(
        "b",
        {},
        `${nearest.label} is the plan ${where} that is most like this one and ${good}: `,
      ),
      `${changesBetween(chosen, nearest).join(", ")}. `,
      button(`Take ${planName(nearest)}`, "take", () => takeUp(nearest), { class: "link" }),
    ),
    differenceList(nearest, chosen),
  );
}

function undoByKey(event) {
  const typing = event.target.matches("input:is([type=text], [type=number])");
  if (!state.editing || typing || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  const act = { z: event.shiftKey ? redo : undo, y: redo }[event.key.toLowerCase()];
  if (!act) return;
  event.preventDefault();
  act();
}

export function setUpEditor() {
  const clicks = {
    amend: () => open(!state.editing),
    "strip-map": () => state.editing || open(true),
    undo,
    redo,
    rebalance: () => (state.rebalancing ? update({ rebalancing: null }) : rebalanceShown()),
    "show-nearest": () => update({ showNearest: !state.showNearest }),
    "add-line": () => amend(withNewLine(shownRows())),
    "one-way": () => update({ oneWay: true }),
    "both-ways": () => update({ oneWay: false }),
  };
  for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);
  byId("plan-name").maxLength = LONGEST_NAME;
  byId("plan-name").addEventListener("input", ({ target }) => rename(target.value));
  addEventListener("keydown", undoByKey);
  setUpStopButtons();
  setUpLineControls();
  const needs = ["editing", "chosen", "weights", "showNearest"];
  view([...needs, "pending", "editNote", "rebalancing", "oneWay"], drawTools);
  view([...needs, "left"], drawNearest);
}
