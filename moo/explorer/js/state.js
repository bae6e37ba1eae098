// What the reader has set, kept in the address after #, and what follows from it.

import { addressOf, fromAddress } from "./address.js";
import { colourFamilies } from "./colours.js";
import { data } from "./data.js";
import { onArrival, record } from "./history.js";
import { frontWithin, keeps, NO_LIMITS, pick } from "./picking.js";

const SETTLE_MS = 120;

// `choice` is a plan that was clicked; without one, the weights choose. `left` is what the limits
// leave, `picked` the weights' pick among those, and `chosen` the plan that the page shows.
// `span` is the period, or the whole day, of its map, loads, gains and stations.
export const state = {};
const views = [];
let settling;

// `draw` runs when any of `needs` has changed: at once or, if `slow`, when the reader pauses.
export function view(needs, draw, { slow = false } = {}) {
  views.push({ needs, draw, slow, stale: true });
}

function drawStale(slow) {
  for (const each of views) {
    if (!each.stale || each.slow !== slow) continue;
    each.stale = false;
    each.draw();
  }
}

export function settle() {
  clearTimeout(settling);
  drawStale(true);
  document.body.ariaBusy = "false";
}

function apply(changes) {
  const before = { ...state };
  Object.assign(state, changes);
  if (changes.limits) state.left = frontWithin(state.limits);
  if (state.limits.lines !== before.limits?.lines) colourFamilies(state.limits.lines);
  state.picked = pick(state.left, state.weights);
  // A limit hides a choice but does not forget it: a limit of 70 is typed by way of 7.
  const hidden = state.choice?.family && !keeps(state.choice, state.limits);
  state.chosen = hidden ? state.picked : (state.choice ?? state.picked);
  for (const each of views) each.stale ||= each.needs.some((name) => state[name] !== before[name]);
  drawStale(false);
  document.body.ariaBusy = "true";
  clearTimeout(settling);
  settling = setTimeout(settle, SETTLE_MS);
}

export function update(changes) {
  apply({ unread: null, ...changes });
  record(addressOf(state));
}

export function choose(plan) {
  update({ choice: plan, ...(plan.family && !keeps(plan, state.limits) && { limits: NO_LIMITS }) });
}

export function setWeights(weights) {
  update({ weights, choice: null });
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
