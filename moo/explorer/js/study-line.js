// What the top of the page says of the study.

import { baseline } from "./data.js";
import { button, byId, fill, html } from "./dom.js";
import { limitsText } from "./limits.js";
import { aboveBaseline, candidates, scoresOf } from "./robust.js";
import { setRobust, state } from "./state.js";
import { recordOf, study } from "./study.js";
import { isFragile, KEEPS, outOfAll, shareText, UNCHECKED } from "./study-words.js";
import { capitalised, counted, weightsText } from "./words.js";

function summary(plan) {
  const record = recordOf(plan);
  if (!record) return [html("b", {}, "Not studied:"), " the study says nothing of this plan."];
  const [kept, fragile] = [`${KEEPS} in ${outOfAll(record.holds)}`, isFragile(record, state.holds)];
  if (fragile)
    return [
      html("b", {}, "Fragile:"),
      ` it ${kept}${study.capacityChecked ? "" : `; ${UNCHECKED}`}.`,
    ];
  if (study.capacityChecked) return [html("b", {}, `It ${kept}.`)];
  const unchecked = html("b", {}, `${capitalised(UNCHECKED)}.`);
  if (plan === baseline) return [unchecked];
  const above = aboveBaseline(scoresOf(record, state.weights));
  return [unchecked, ` It scores above the baseline in ${outOfAll(above)}.`];
}

function offer() {
  const { robust, robustPick, usual, chosen, holds } = state;
  if (robust && !robustPick) {
    const such = limitsText(state.limits) ? " within your limits" : "";
    const none = ` There is no robust pick: no studied plan${such} ${KEEPS} in ${shareText(holds)}.`;
    return [html("b", {}, none), chosen && chosen === usual && " This is the ordinary pick."];
  }
  const action = (label) =>
    button(label, "robust", () => setRobust(!robust), { class: "link screen-only" });
  if (robust) return action("Show the ordinary pick");
  return robustPick && robustPick !== chosen && action("Show the robust pick");
}

export function drawStudyLine() {
  if (!study) return;
  const { chosen, holds, robust, robustPick } = state;
  const record = recordOf(chosen);
  const sound = record && study.capacityChecked && !isFragile(record, holds);
  byId("study-line").hidden = !chosen && !robust && !robustPick;
  byId("study-line").classList.toggle("doubtful", !sound || (robust && !robustPick));
  fill(
    "study-summary",
    chosen ? summary(chosen) : robustPick && "A studied plan keeps these limits.",
  );
  fill("study-offer", offer());
}

export function robustReason() {
  const { limits, weights, holds } = state;
  const where = limitsText(limits) && ` within your limits (${limitsText(limits)})`;
  return (
    `The robust pick: of ${counted(candidates(limits).length, "studied plan")}${where}, it is assured of ` +
    `the best score in ${shareText(holds)} of the scenarios, at weights of ${weightsText(weights)}.`
  );
}

// Empty for a plan that is not the study's alone.
export function originText(plan) {
  if (!plan.unlisted) return "";
  const how =
    plan.source === "search" ? "a search in a scenario found it" : "it was given to the study";
  return `The run does not list it: ${how}.`;
}
