// What is said with "beats the baseline". Vehicle-km are no objective, so a winner may run more.

import { baseline, data, hasCost } from "./data.js";
import { changeOf, figure, listed, sizeText } from "./words.js";

function exceeds(plan, name) {
  return plan[name] > baseline[name] * (1 + data.constants.slack);
}

export function runningMore(plans) {
  return plans.filter((plan) => exceeds(plan, "vehicleKm")).length;
}

// As in "runs 12.0% more vehicle-km and costs 3.1% more"; empty if the plan does neither.
export function excessText(plan) {
  const by = (name) => sizeText(changeOf(plan, name));
  return listed([
    ...(exceeds(plan, "vehicleKm") ? [`runs ${by("vehicleKm")} more vehicle-km`] : []),
    ...(hasCost && exceeds(plan, "cost") ? [`costs ${by("cost")} more`] : []),
  ]);
}

// The end of a sentence that says of these plans that they beat the baseline.
export function reservation(winners) {
  const more = runningMore(winners);
  if (!more) return "";
  if (winners.length === 1) return `, but ${excessText(winners[0])}`;
  const some = more === winners.length ? "all" : `${figure(more)} of the`;
  return `, but ${some} ${figure(winners.length)} run${more === 1 ? "s" : ""} more vehicle-km`;
}
