// Limits and weights, as `moo pick` applies them, and which weights pick a given plan.

import { baseline, data, found, front, isDay, sum } from "./data.js";

// Each limit's figure of a plan, and its name in Python.
export const LIMITED = {
  vehicles: { of: "vehicles", key: "max_vehicles" },
  lines: { of: "lineCount", key: "max_lines" },
  load: { of: "peakLoad", key: "max_load" },
  km: { of: "vehicleKm", key: "max_vehicle_km" },
  cost: { of: "cost", key: "max_cost" },
};
export const NO_LIMITS = {
  ...Object.fromEntries(Object.keys(LIMITED).map((name) => [name, null])),
  beats: false,
};
// As a limit on km or cost, the baseline's figure.
export const BASELINE = "baseline";
const CORNERS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function scaled(weights) {
  return weights.map((weight) => weight / sum(weights));
}

export function scoreOf({ gains }, weights) {
  return gains[0] * weights[0] + gains[1] * weights[1] + gains[2] * weights[2];
}

// The least whole limit that a value keeps.
export function tightestLimit(value) {
  return Math.ceil(value / (1 + data.constants.slack));
}

// A limit as a number, or null.
export function mostOf(limits, name) {
  return limits[name] === BASELINE ? baseline[LIMITED[name].of] : limits[name];
}

// The names of the limits on figures that are set.
export function capsOf(limits) {
  return Object.keys(LIMITED).filter((name) => limits[name] !== null);
}

export function beatsBaseline(plan) {
  return plan.beats ?? plan.gains.every((gain) => gain > data.constants.slack);
}

export function within(plans, limits) {
  let kept = limits.beats ? plans.filter(beatsBaseline) : [...plans];
  for (const name of capsOf(limits)) {
    const [{ of }, most] = [LIMITED[name], mostOf(limits, name) * (1 + data.constants.slack)];
    kept = kept.filter((plan) => plan[of] <= most);
  }
  return kept;
}

export function keeps(plan, limits) {
  return within([plan], limits).length > 0;
}

// Those with fewer lines count only under a limit that can rule out what beats them. A day's
// peak is no objective, so a limit on it can.
export function plansKeeping(limits) {
  const widens = capsOf(limits).some((name) => isDay || name !== "vehicles");
  return within(widens ? found : front, limits);
}

// The plans to show. One with fewer lines appears once the limits rule out all that beat it.
export function frontWithin(limits) {
  const kept = plansKeeping(limits);
  if (!kept.at(-1)?.fewer) return kept;
  const stairs = []; // Of the plans so far, by rising travel time and so by falling deviation.
  const beaten = new Set();
  for (const plan of kept.toSorted(
    (a, b) => a.vehicleHours - b.vehicleHours || a.travelTime - b.travelTime,
  )) {
    let [at, end] = [0, stairs.length];
    while (at < end) {
      const middle = (at + end) >> 1;
      if (stairs[middle].travelTime <= plan.travelTime) at = middle + 1;
      else end = middle;
    }
    if (stairs[at - 1]?.deviation <= plan.deviation) {
      beaten.add(plan);
      continue;
    }
    while (stairs[end]?.deviation >= plan.deviation) end++;
    stairs.splice(at, end - at, plan);
  }
  return kept.filter((plan) => !(plan.fewer && beaten.has(plan)));
}

// Equal scores go to fewer vehicles or vehicle-hours, then to less travel time.
export function firstOfEquals(plans) {
  let best = null;
  for (const plan of plans) {
    if (!best || (plan.vehicleHours - best.vehicleHours || plan.travelTime - best.travelTime) < 0) {
      best = plan;
    }
  }
  return best;
}

export function pick(plans, weights) {
  let top = -Infinity;
  for (const plan of plans) top = Math.max(top, scoreOf(plan, weights));
  return firstOfEquals(
    plans.filter((plan) => scoreOf(plan, weights) >= top - data.constants.scoreTie),
  );
}

function outscoresAnywhere(rival, plan, corners) {
  for (let at = 0; at < corners.length; at++) {
    if (scoreOf(rival, corners[at]) > scoreOf(plan, corners[at])) return true;
  }
  return false;
}

function clipped(corners, plan, rival) {
  const leads = corners.map((corner) => scoreOf(plan, corner) - scoreOf(rival, corner));
  return corners.flatMap((corner, at) => {
    const next = (at + 1) % corners.length;
    const kept = leads[at] >= 0 ? [corner] : [];
    if (leads[at] * leads[next] >= 0) return kept;
    const share = leads[at] / (leads[at] - leads[next]);
    return [...kept, corner.map((value, k) => value + share * (corners[next][k] - value))];
  });
}

// The part of a convex shape of weights, or of a segment, where no rival outscores the plan.
// In the front's own order nearly every rival would cut a sliver, so a sparse pass goes first.
function unbeatenPart(shape, plan, rivals) {
  let corners = shape;
  for (const stride of [97, 1]) {
    for (let at = 0; at < rivals.length && corners.length; at += stride) {
      if (outscoresAnywhere(rivals[at], plan, corners))
        corners = clipped(corners, plan, rivals[at]);
    }
  }
  return corners;
}

// The polygon of weights that pick the plan, and the roundest weights in it; or null.
export function regionOf(plan, plans) {
  const corners = unbeatenPart(CORNERS, plan, plans);
  if (!corners.length) return null;
  const centre = [0, 1, 2].map((k) => sum(corners.map((corner) => corner[k])) / corners.length);
  for (const steps of [1e2, 1e3, 1e4, 1e6, 1e9, 1e15]) {
    const weights = rounded(centre, steps);
    if (pick(plans, weights) === plan) return { corners, weights };
  }
  return null;
}

// Weights in whole steps that still sum to 1. The one at `held` is rounded first.
export function rounded(weights, steps, held = 0) {
  const [second, third] = [(held + 1) % 3, (held + 2) % 3];
  const counts = [];
  counts[held] = Math.round(weights[held] * steps);
  counts[second] = Math.min(steps - counts[held], Math.round(weights[second] * steps));
  counts[third] = steps - counts[held] - counts[second];
  return counts.map((count) => count / steps);
}

// One weight set to `value`, with the other two keeping their proportion.
export function withWeight(weights, which, value) {
  const rest = sum(weights.filter((_, k) => k !== which));
  return weights.map((weight, k) =>
    k === which ? value : (1 - value) * (rest ? weight / rest : 0.5),
  );
}

// The least and most that one weight can be, moved alone, while the weights still pick the plan.
export function leeway(plan, plans, weights, which) {
  const ends = [0, 1].map((value) => withWeight(weights, which, value));
  const values = unbeatenPart(ends, plan, plans).map((corner) => corner[which]);
  return [Math.min(weights[which], ...values), Math.max(weights[which], ...values)];
}
