// Amending the plan in view, and the steps through which Undo and Redo go.
//
// An edit is drawn at once. If its figures take longer, its lines are `pending` meanwhile.

import { editedPlan, named, rowsOf } from "./edited-plan.js";
import { inRows } from "./edits.js";
import { inOrder, planText } from "./notation.js";
import { rebalance } from "./rebalance.js";
import { choose, state, update } from "./state.js";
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

function show(step, note = null) {
  const { plan, rows, name, origin } = step;
  if (plan) return choose(plan, { editNote: note });
  const then = (made) => {
    const pinned = state.pins.find(({ key }) => key === made.key);
    step.plan = pinned ? named(made, pinned.name) : made;
    show(step, note);
  };
  const job = { then, wanted: () => state.pending === rows, rank: AWAITED, atOnce: AT_ONCE_MS };
  if (!work(editedPlan(rows, name, origin), job)) update({ pending: rows, editNote: null });
}

function add(step) {
  steps = [...steps.slice(0, now + 1), step].slice(-MOST_STEPS);
  now = steps.length - 1;
}

export function isPinned(plan) {
  return state.pins.some(({ key }) => key === plan?.key);
}

// Takes what a function of edits.js gives.
export function amend({ lines, refusal }, note = null) {
  if (refusal) return update({ editNote: { text: refusal, refused: true } });
  if (planText(lines) === planText(shownRows())) return update({ editNote: note });
  const { chosen } = state;
  if (!isShown(steps[now])) add({ plan: chosen });
  // A pinned plan keeps its name to itself.
  const name = isPinned(chosen) ? "" : chosen.name;
  add({ rows: lines, name, origin: chosen.edited ? chosen.origin : chosen });
  show(steps[now], note);
}

// A plan that is taken up as one more step, so that Undo returns from it.
export function takeUp(plan) {
  if (!isShown(steps[now])) add({ plan: state.chosen });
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
  show(steps[now]);
}

export function redo() {
  if (canRedo()) show(steps[++now]);
}

// Of the edited plan in view. It is given back, under its new name.
export function rename(name) {
  const [before, plan] = [state.chosen, named(state.chosen, name)];
  for (const step of steps) if (step.plan === before) step.plan = plan;
  const pins = state.pins.map((pin) => (pin.key === plan.key ? plan : pin));
  update({ choice: plan, pins, pending: state.pending });
  return plan;
}

function rebalancedNote(proven, same) {
  if (same)
    return proven ? "These lines have their best service already." : "No better service was found.";
  return proven
    ? "This is the best service for these lines at your weights."
    : "This is the best service found for these lines at your weights. A better one may exist.";
}

// Anything that changes the plan or the weights meanwhile ends it.
export function rebalanceShown() {
  const [rows, { weights }] = [shownRows(), state];
  const then = ({ lines, proven, refusal }) => {
    update({ rebalancing: null });
    if (refusal) return amend({ refusal });
    const balanced = inRows(rows.map((row) => ({ ...row, services: lines[row.at].services })));
    amend(
      { lines: balanced },
      { text: rebalancedNote(proven, planText(lines) === planText(rows)) },
    );
  };
  const job = { rows, weights };
  update({ rebalancing: job, editNote: null });
  const wanted = () => state.rebalancing === job && isRebalancing();
  work(rebalance(inOrder(rows), weights), { then, wanted, rank: AWAITED });
}

export function isRebalancing() {
  const { rebalancing: job, weights, editing, chosen } = state;
  return Boolean(job && editing && chosen) && job.weights === weights && job.rows === shownRows();
}
