// Rebalancing the lines that run in one period, by the means that the run's model allows.

import { isCrowded, settings } from "./data.js";
import { climbed } from "./rebalance-climb.js";
import { pricesIn } from "./rebalance-judge.js";
import { searched } from "./rebalance-search.js";
import { strategiesRiders } from "./rebalance-strategies.js";
import { thesisRiders } from "./rebalance-thesis.js";

// In nominal nanoseconds. A day needs many searches, so each may take half of the work that is
// left, and has always enough for a climb.
const [ALL_WORK, LEAST_WORK] = [6e9, 2e7];

// What all the searches for one plan share.
export function effortAt(weights) {
  return { weights, workLeft: ALL_WORK, proven: true };
}

// Returns `within(limits)`, whose steps end at the `lines` with their best service, and whether that
// `fits`. What it learns of the riders serves it again under other limits.
export function* rebalancerOf(typed, effort) {
  const prices = pricesIn(typed.period, effort.weights);
  if (isCrowded) {
    const outcomes = new Map();
    effort.proven = false;
    return (limits) => climbed(typed, outcomes, { prices, limits });
  }
  const riders = yield* (settings.model === "strategies" ? strategiesRiders : thesisRiders)(typed);
  return function* within(limits) {
    const mostWork = Math.max(LEAST_WORK, effort.workLeft / 2);
    const { lines, fits, proven, work } = yield* searched(typed, riders, {
      prices,
      limits,
      mostWork,
    });
    effort.workLeft -= work;
    effort.proven &&= proven;
    return { lines, fits };
  };
}
