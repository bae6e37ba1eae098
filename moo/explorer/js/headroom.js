// By how much all demand can grow before a plan's load passes a limit. The twin of
// problems/allocation/headroom.py.
//
// Under crowding it takes many equilibria. So it is worked out in slices while the reader pauses,
// and its text is filled in afterwards.

import { emptyFlows, sweep } from "./crowding.js";
import { data, isCrowded } from "./data.js";
import { html } from "./dom.js";
import { breaksDown } from "./equilibrium.js";
import { wholeDay } from "./periods.js";
import { peakOf } from "./riders.js";
import { unsettledLines } from "./service.js";
import { figure } from "./words.js";
import { IDLE, work } from "./work.js";

const NEAR = 0.9; // Of the limit. Below this, one step may be of several percent.
const peaks = new Map();

// The peak load with so many percent more riders, or Infinity if the plan then breaks down.
// It yields before any work and after each sweep.
function* grownPeak(plan, period, percent) {
  const key = `${plan.key} ${period.at} ${percent}`;
  if (!peaks.has(key)) yield;
  if (!peaks.has(key)) {
    const lines = unsettledLines(plan, period);
    const flows = emptyFlows(lines, period.demand, data.crowding.given, 1 + percent / 100);
    while (sweep(flows)) yield;
    peaks.set(key, breaksDown(flows) ? Infinity : flows.peak);
  }
  return peaks.get(key);
}

// Riders spread out as they grow, so it is the last whole percent that holds.
function* lastPercent(plan, period, limit) {
  function* fullness(percent) {
    return (yield* grownPeak(plan, period, percent)) / (limit * (1 + data.constants.slack));
  }
  let full = yield* fullness(0);
  if (full > 1) {
    let [least, most] = [-99, 0];
    while (least < most) {
      const middle = (least + most) >> 1;
      if ((yield* fullness(middle)) > 1) most = middle;
      else least = middle + 1;
    }
    return least - 1;
  }
  for (let percent = 0; ; ) {
    // Once demand has quadrupled, a percent of today's is too fine a step to take each time.
    const room = Math.min(Math.max(NEAR / full - 1, 0.01), 100);
    let stride = Math.max(1, Math.floor(((100 + percent) * room) / 2));
    full = yield* fullness(percent + stride);
    while (full > 1 && stride > 1) {
      stride = Math.floor(stride / 2);
      full = yield* fullness(percent + stride);
    }
    if (full > 1) return percent;
    percent += stride;
  }
}

// As a share, which for a day is the least of any period.
function* search(plan, limit, span) {
  // The whole day keeps Python's load, so that it rounds as the tile's does.
  if (!isCrowded) return limit / (span === wholeDay ? plan.peakLoad : peakOf(plan, span).load) - 1;
  let least = Infinity;
  for (const { period } of span.parts) {
    if (period.trips) least = Math.min(least, yield* lastPercent(plan, period, limit));
  }
  return least / 100;
}

// For a list of plans. Under crowding that would take too long, and it is null.
export function quickHeadroom(plan, limit) {
  return limit === null || isCrowded ? null : search(plan, limit, wholeDay).next().value;
}

// Rounded down, so that the growth that is shown keeps the limit.
export function headroomText(share) {
  if (isCrowded) return `${figure(100 * share)}%`;
  return `${figure(Math.floor(1000 * share + 1e-6) / 10, 1)}%`;
}

// An element that says `words(headroom)` as soon as that is known, and `meanwhile` until then.
export function headroomElement(plan, limit, options = {}) {
  const { span = wholeDay, words = headroomText, meanwhile = "…" } = options;
  const element = html("span", { class: "headroom", "aria-busy": true }, meanwhile);
  const then = (share) => {
    element.replaceChildren(words(share));
    element.ariaBusy = "false";
  };
  work(search(plan, limit, span), { then, wanted: () => element.isConnected, rank: IDLE });
  return element;
}
