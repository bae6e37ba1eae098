// Amending the plan in view, and the steps through which Undo and Redo go.
//
// An edit is drawn at once. If its figures take longer, its lines are `pending` meanwhile.

import { editedPlan, named, rowsOf } from "./edited-plan.js";
import { inRows } from "./edits.js";
import { inOrder, planText } from "./notation.js";
import { keeps } from "./picking.js";
import { rebalance } from "./rebalance.js";
import { choose, state, update, withAside } from "./state.js";
import { AWAITED, work } from "./work.js";

const AT_ONCE_MS = 50;
const MOST_STEPS = 200;

// A step has its `plan` or, until that is worked out, only its `rows`, `name` and `origin`.
let steps = [];
let now = -1;

export function shownRows() {
  return state.pending ?? rowsOf(state.chosen);
}

// The reader may have chosen another plan since.
function isShown(step) {
  return (
    Boolean(step) && (state.pending ? step.rows === state.pending : step.plan === state.chosen)
  );
}

// One that is pinned goes by the pin's name, however it was reached.
function underItsName(plan) {
  const pin = state.pins.find(({ key }) => key === plan.key);
  return pin && pin.name !== plan.name ? named(plan, pin.name) : plan;
}

function show(step, note = null) {
  if (step.plan) {
    step.plan = underItsName(step.plan);
    const clears = step.plan.family && !keeps(step.plan, state.limits);
    const cleared = { text: `${step.plan.label} is outside your limits, so they are cleared.` };
    // The plan that is left is still a step, and need not be set aside.
    return choose(step.plan, { editNote: clears ? cleared : note, aside: state.aside });
  }
  const then = (made) => {
    step.plan = named(made, step.name);
    show(step, note);
  };
  const wanted = () => state.pending === step.rows;
  const job = { then, wanted, rank: AWAITED, atOnce: AT_ONCE_MS };
  if (!work(editedPlan(step.rows, step.origin), job))
    update({ pending: step.rows, editNote: null });
}

function add(step) {
  steps = [...steps.slice(0, now + 1), step].slice(-MOST_STEPS);
  now = steps.length - 1;
}

// Makes the plan in view a step, so that Undo can return to it.
export function keepShown() {
  if (!isShown(steps[now])) add({ plan: state.chosen });
}

export function isPinned(plan) {
  return state.pins.some(({ key }) => key === plan?.key);
}

// Takes what a function of edits.js gives. It may be `instead` of the last step.
export function amend({ lines, refusal }, { note = null, instead = false } = {}) {
  if (refusal) return update({ editNote: { text: refusal, refused: true } });
  if (planText(lines) === planText(shownRows())) return update({ editNote: note });
  const { chosen } = state;
  keepShown();
  // A pinned plan keeps its name to itself.
  const name = state.pending ? steps[now].name : isPinned(chosen) ? "" : chosen.name;
  if (instead) now--;
  add({ rows: lines, name, origin: chosen.edited ? chosen.origin : chosen });
  show(steps[now], note);
}

// For a menu or a box, whose values on the way to the last are no steps. `make(edit)` applies each
// to the lines as they were before the first, and gives any refusal. `keep` ends such a series, and
// `drop` takes it back.
export function amender(control) {
  let last = null;
  const isUnderWay = () => last?.made === shownRows();
  const keep = () => {
    last = null;
  };
  const make = (edit) => {
    const [instead, before] = [isUnderWay(), shownRows()];
    const rows = instead ? last.rows : before;
    const result = edit(rows);
    amend(result, { instead });
    if (shownRows() !== before) last = { rows, made: shownRows() };
    return result.refusal;
  };
  const drop = () => {
    if (!isUnderWay()) return;
    steps = steps.slice(0, now--);
    show(steps[now], state.editNote);
  };
  control.addEventListener("blur", keep);
  return { make, keep, drop };
}

function setAside() {
  update({ aside: withAside(state.chosen) });
}

export function takeUp(plan) {
  keepShown();
  setAside();
  add({ plan });
  show(steps[now]);
}

export function canUndo() {
  return now > 0 || (now === 0 && !isShown(steps[now]));
}

export function canRedo() {
  return now < steps.length - 1;
}

export function undo() {
  if (!canUndo()) return;
  if (isShown(steps[now])) now--;
  else setAside();
  show(steps[now]);
}

export function redo() {
  if (!canRedo()) return;
  if (!isShown(steps[now])) setAside();
  show(steps[++now]);
}

// Of the edited plan in view. Lines that are pending take the name, and not the plan before them.
export function rename(name) {
  if (state.pending) {
    steps[now].name = name;
    return;
  }
  const [before, plan] = [state.chosen, named(state.chosen, name)];
  for (const step of steps) if (step.plan === before) step.plan = plan;
  const pins = state.pins.map((pin) => (pin.key === plan.key ? plan : pin));
  update({ choice: plan, pins });
}

function rebalancedNote(proven, same) {
  if (same)
    return proven ? "These lines have their best service already." : "No better service was found.";
  return proven
    ? "This is the best service for these lines at your weights."
    : "This is the best service found for these lines at your weights. A better one may exist.";
}

// Another edit, another plan or other weights end it.
export function rebalanceShown() {
  const [rows, { weights }] = [shownRows(), state];
  const then = ({ lines, proven, refusal }) => {
    update({ rebalancing: null });
    if (refusal) return amend({ refusal });
    const balanced = inRows(rows.map((row) => ({ ...row, services: lines[row.at].services })));
    const text = rebalancedNote(proven, planText(lines) === planText(rows));
    amend({ lines: balanced }, { note: { text } });
  };
  const isStale = () =>
    !state.editing || !state.chosen || state.weights !== weights || shownRows() !== rows;
  const job = { isStale };
  update({ rebalancing: job, editNote: null });
  const wanted = () => state.rebalancing === job;
  work(rebalance(inOrder(rows), weights), { then, wanted, rank: AWAITED });
}
