// A plan that is not on the front, against those that are.

import { data, front, isCrowded } from "./data.js";
import { matched } from "./differences.js";
import { patternOf } from "./patterns.js";
import { pick } from "./picking.js";
import { linesOf } from "./service.js";
import { percent, resourceText } from "./words.js";

// The page's sweeps and Python's round differently.
const SAME_GAP = isCrowded ? 1e-6 : 1e-9;
const BY_RIDERS = ["travelTime", "deviation"];

function withNoMoreVehicles(plans, { vehicleHours }) {
  return plans.filter((other) => other.vehicleHours <= vehicleHours * (1 + data.constants.slack));
}

// The front's plan, with no more vehicles, whose lesser gain on this one is greatest. That gain, a
// share of travel time or of deviation, is the `gap`. Below 0 the plan is beyond the front.
function gapOf(plan) {
  let found = null;
  for (const other of withNoMoreVehicles(front, plan)) {
    const gap = Math.min(...BY_RIDERS.map((name) => 1 - other[name] / plan[name]));
    if (!found || gap > found.gap) found = { gap, other };
  }
  return found;
}

export function distanceText(plan) {
  const { gap, other } = gapOf(plan) ?? {};
  if (!other) return `Off the front: every plan there has more ${data.resource.name}.`;
  if (Math.abs(gap) <= SAME_GAP) return "On the front.";
  if (gap < 0) return "Beyond the front: no plan there matches it on all three.";
  const gain = (objective) => percent(1 - other[objective] / plan[objective], 2);
  const spared = plan.vehicleHours - other.vehicleHours;
  const vehicles =
    spared > 1e-6 ? `${resourceText(spared)} fewer` : `as many ${data.resource.name}`;
  return (
    `${percent(gap, 2)} from the front: plan ${other.id} has ${gain("minutes")} less travel ` +
    `time and ${gain("deviation")} less deviation, with ${vehicles}.`
  );
}

// Of `plans` that are no worse on any objective, one whose stops differ least: the weights pick
// among those. For an unfinished plan, only the vehicles can be no worse.
export function nearestTo(plan, plans, weights) {
  const noWorse = withNoMoreVehicles(plans, plan).filter(
    (other) =>
      plan.unfinished || BY_RIDERS.every((name) => other[name] <= plan[name] * (1 + SAME_GAP)),
  );
  const lines = linesOf(plan);
  const families = [...Map.groupBy(noWorse, ({ family }) => family)].map(([family, members]) => {
    family.patterns ??= family.lines.map(patternOf);
    return { members, distance: matched(family.patterns, lines).distance };
  });
  const least = families.reduce((best, { distance }) => Math.min(best, distance), Infinity);
  return pick(
    families.flatMap(({ members, distance }) => (distance === least ? members : [])),
    weights,
  );
}
