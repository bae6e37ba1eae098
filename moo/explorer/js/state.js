// What the reader has set, kept in the address after #, and what follows from it.

import { addressOf, fromAddress } from "./address.js";
import { colourFamilies } from "./colours.js";
import { data } from "./data.js";
import { onArrival, record } from "./history.js";
import { nearestTo } from "./nearest.js";
import { frontWithin, keeps, NO_LIMITS, pick } from "./picking.js";
import { robustPick } from "./robust.js";
import { holdingStill } from "./steady.js";

const SETTLE_MS = 120;
const MOST_ASIDE = 3;
const SLICE_MS = 30;
const EDITOR = { editing: false, showNearest: false, pending: null, aside: [], edits: [] };

// `choice` is a plan that was clicked; without one, the weights choose. `left` is what the limits
// leave, `picked` the weights' pick among those, and `chosen` the plan that the page shows.
// `span` is the period, or the whole day, of its map, loads, gains and stations.
//
// With a study, `robust` asks for `robustPick`, which must hold in the share `holds` of scenarios.
// If there is one, it is `picked` in place of the `usual` pick. `visitor` is a chosen plan that the
// front would not otherwise show.
//
// While `editing`, `pending` are lines whose figures are not yet known, and `rebalancing` is that
// work while it lasts. `aside` are the last edited plans that left the view or were unpinned, and
// `edits` are all that the front marks.
export const state = { ...EDITOR };
const views = [];
let settling;

// `draw` runs when any of `needs` has changed: at once or, if `slow`, when the reader pauses.
export function view(needs, draw, { slow = false } = {}) {
  views.push({ needs, draw, slow, stale: true });
}

let drawnFor; // The viewport.

// Whether all are drawn. It stops for breath after so many milliseconds.
function drawStale(slow, milliseconds = Infinity) {
  const [until, { viewport, editing }] = [performance.now() + milliseconds, state];
  const next = () => views.find((each) => each.stale && each.slow === slow);
  const draw = () => {
    for (let each = next(); each; each = next()) {
      each.stale = false;
      each.draw();
      if (performance.now() > until) return;
    }
  };
  holdingStill(draw, { resized: viewport !== drawnFor, editing });
  if (slow && !next()) drawnFor = viewport;
  return !next();
}

export function settle(milliseconds = Infinity) {
  clearTimeout(settling);
  if (!drawStale(true, milliseconds)) settling = setTimeout(settle, 0, milliseconds);
  else document.body.ariaBusy = "false";
}

export function picksRobustly() {
  return state.robust && state.robustPick !== null;
}

function isVisitor(plan) {
  return data.study && (plan?.unlisted || (plan?.fewer && !state.left.includes(plan)));
}

export function withAside(plan) {
  if (!plan?.edited) return state.aside;
  return [...state.aside.filter(({ key }) => key !== plan.key), plan].slice(-MOST_ASIDE);
}

function editsToMark() {
  const plans = [...state.aside, ...state.pins, state.chosen].filter(
    (plan) => plan?.edited && !plan.unfinished,
  );
  const edits = [...new Map(plans.map((plan) => [plan.key, plan])).values()];
  const same =
    edits.length === state.edits.length && edits.every((plan, at) => plan === state.edits[at]);
  return same ? state.edits : edits;
}

// The plan that the editor sets beside the one in view, or null.
export function nearestShown() {
  const { editing, showNearest, chosen, left, weights } = state;
  return editing && showNearest && !left.includes(chosen) ? nearestTo(chosen, left, weights) : null;
}

function apply(changes) {
  const before = { ...state };
  Object.assign(state, "choice" in changes && { pending: null, editNote: null }, changes);
  if (changes.limits) state.left = frontWithin(state.limits);
  if (state.limits.lines !== before.limits?.lines) colourFamilies(state.limits.lines);
  state.usual = pick(state.left, state.weights);
  if (changes.limits || changes.weights || changes.holds) state.robustPick = robustPick(state);
  state.picked = picksRobustly() ? state.robustPick : state.usual;
  // A limit hides a choice but does not forget it: a limit of 70 is typed by way of 7.
  const hidden = state.choice?.family && !keeps(state.choice, state.limits);
  state.chosen = hidden ? state.picked : (state.choice ?? state.picked);
  state.visitor = isVisitor(state.chosen) ? state.chosen : null;
  if (!changes.aside && before.chosen?.key !== state.chosen?.key)
    state.aside = withAside(before.chosen);
  if (state.rebalancing?.isStale()) state.rebalancing = null;
  state.edits = editsToMark();
  for (const each of views) each.stale ||= each.needs.some((name) => state[name] !== before[name]);
  drawStale(false);
  document.body.ariaBusy = "true";
  clearTimeout(settling);
  // Until the page is first whole there is nothing to answer, and each pause would cost a paint.
  settling = setTimeout(settle, SETTLE_MS, drawnFor ? SLICE_MS : Infinity);
}

export function update(changes) {
  apply({ unread: null, ...changes });
  record(addressOf(state), state.editing);
}

export function choose(plan, changes = {}) {
  const outside = plan.family && !keeps(plan, state.limits);
  update({ choice: plan, ...(outside && { limits: NO_LIMITS }), ...changes });
}

export function setWeights(weights) {
  update({ weights, choice: null });
}

export function setRobust(robust) {
  update({ robust, choice: null });
}

export function setHolds(holds) {
  update({ holds, ...(state.robust && { choice: null }) });
}

// A function that returns to the decision as it stands.
export function undoer() {
  const { weights, limits, choice } = state;
  return () => update({ weights, limits, choice });
}

// Views that depend on the room they have name `viewport` among their needs.
export function setViewport(width, brief) {
  const { viewport } = state;
  if (viewport.width !== width || viewport.brief !== brief) apply({ viewport: { width, brief } });
}

export function start(width) {
  apply({ ...fromAddress(), viewport: { width, brief: false } });
  onArrival(() => apply(fromAddress()));
  // After Back, a browser would refill the controls as they once were, and tell no view of it.
  for (const control of document.querySelectorAll("input, select")) control.autocomplete = "off";
}

// The stricter of the search's limit on load and the page's, or null.
export function loadLimit() {
  const limit = Math.min(data.loadLimit.most ?? Infinity, state.limits.load ?? Infinity);
  return limit < Infinity ? limit : null;
}

export function isOverloaded(plan) {
  return plan.peakLoad > (loadLimit() ?? Infinity) * (1 + data.constants.slack);
}
