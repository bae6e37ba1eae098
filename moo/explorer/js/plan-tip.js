// What pointing at a plan shows.

import { baseline, isDay, notation } from "./data.js";
import { describeFamily, linesText } from "./line-words.js";
import { linesOf } from "./service.js";
import { study } from "./study.js";
import { holdsText } from "./study-words.js";
import { amountText, changeOf, figuresText, fleetText, sizeText } from "./words.js";

function kmText(plan) {
  const [text, change] = [`${amountText(plan.vehicleKm)} vehicle-km`, changeOf(plan, "vehicleKm")];
  if (plan === baseline || !change) return text;
  return `${text}, ${sizeText(change)} ${change < 0 ? "below" : "above"} the baseline's`;
}

export function planTip(plan) {
  const lines = plan.family ? describeFamily(plan.family) : linesText(linesOf(plan));
  const written = notation(plan);
  const rest = written.length < 120 ? [written] : [];
  const peak = isDay ? [fleetText(plan)] : [];
  const holds = study ? [holdsText(plan)] : [];
  return [plan.label, figuresText(plan), ...holds, ...peak, kmText(plan), lines, ...rest];
}
