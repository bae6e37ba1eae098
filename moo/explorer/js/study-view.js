// The section that says whether the chosen plan holds, and what the robust pick costs.

import { baseline, data, notation } from "./data.js";
import { button, fill, html } from "./dom.js";
import { limitsText } from "./limits.js";
import { pick } from "./picking.js";
import { answerOf, assuredScore, candidates, steadiest } from "./robust.js";
import { runCommand } from "./share.js";
import { choose, setHolds, setRobust, state, view } from "./state.js";
import { recordOf, study } from "./study.js";
import { drawStudyTables } from "./study-tables.js";
import {
  causesText,
  isFragile,
  KEEPS,
  outOfAll,
  priceText,
  scoresText,
  scoreText,
  shareOf,
  shareText,
  studiedText,
  UNCHECKED,
  verdictText,
} from "./study-words.js";

const link = (label, key, act) => [" ", button(label, key, act, { class: "link" })];
const show = (plan, key) =>
  plan === state.chosen ? [] : link(`Show ${plan.label.toLowerCase()}`, key, () => choose(plan));

function notStudied(plan) {
  const best = pick(candidates(state.limits), state.weights);
  return [
    html("b", {}, `${plan.label} was not among the plans studied, so nothing is known of it here.`),
    " To study it, run ",
    html("code", {}, runCommand("study", ["--plan", notation(plan)])),
    " with any options that this study had.",
    ...(best
      ? [
          ` The best studied plan at your weights is ${best.label.toLowerCase()}.`,
          ...show(best, "best"),
        ]
      : []),
  ];
}

function verdict(plan, answer) {
  const tone = { class: isFragile(answer, state.holds) ? "fails" : null };
  return [html("b", tone, verdictText(plan, answer, state.holds)), " ", causesText(answer)];
}

function scoresInWords(answer) {
  const assured = `In ${shareText(state.holds)} of the scenarios it is assured of`;
  return (
    `It scores above the baseline in ${outOfAll(answer.scoresAboveBaseline)}, and beats it on all ` +
    `three objectives in ${answer.beatsBaseline}. Its scores are ${scoresText(answer)}. ` +
    (answer.assuredScore === null ? "" : `${assured} ${scoreText(answer.assuredScore)}.`)
  );
}

function doubtsInWords({ doubts }) {
  const failing = doubts.filter(({ fails }) => fails).map(({ finding }) => finding);
  if (failing.length) return `With one doubt at a time, it ${[...new Set(failing)].join("; ")}.`;
  return doubts.length ? "No doubt alone makes it fail." : "";
}

function noneHolds() {
  const [plans, limited] = [candidates(state.limits), limitsText(state.limits)];
  if (!plans.length) return ["No studied plan keeps your limits, so there is no robust pick."];
  const best = steadiest(plans);
  const { holds } = recordOf(best);
  const share = shareOf(holds);
  const alone = study.capacityChecked ? "" : ` (${UNCHECKED})`;
  return [
    html(
      "b",
      {},
      `No studied plan${limited && " within your limits"} ${KEEPS} in ${shareText(state.holds)} of the scenarios${alone}.`,
    ),
    ` The best share is ${shareText(share)}, ${outOfAll(holds)}`,
    holds ? `, by ${best.label.toLowerCase()}. ` : ". ",
    study.searched
      ? "A search with more vehicles may find one."
      : [
          "A study with ",
          html("code", {}, "--search"),
          ", or a search with more vehicles, may find one.",
        ],
    share ? link(`Ask for ${shareText(share)}`, "ask", () => setHolds(share)) : [],
  ].flat();
}

function robustChoice() {
  const { robustPick: plan, usual, weights, holds, chosen } = state;
  if (!plan) return noneHolds();
  const assured = (each) => assuredScore(recordOf(each), weights, holds) ?? -Infinity;
  return [
    html("b", {}, `The robust pick is ${plan.label.toLowerCase()}`),
    plan === chosen || !study.capacityChecked
      ? ". "
      : `, which holds in ${outOfAll(recordOf(plan).holds)}. `,
    usual && priceText(plan, usual, weights),
    assured(baseline) > assured(plan) &&
      ` The baseline ${KEEPS} often enough too, and at these weights no such studied plan is assured of scoring as much as it.`,
    ...(plan === chosen ? [] : link("Show the robust pick", "robust", () => setRobust(true))),
  ];
}

function drawStudy() {
  const { chosen } = state;
  const answer = recordOf(chosen) && answerOf(chosen, state);
  const compared = answer && chosen !== baseline;
  fill("study-verdict", answer ? verdict(chosen, answer) : chosen && notStudied(chosen));
  fill("study-scores", compared && scoresInWords(answer));
  fill("study-failing", compared && doubtsInWords(answer));
  fill("study-robust", robustChoice());
  drawStudyTables(answer);
}

export function setUpStudy() {
  if (!study) return;
  const meaning = study.capacityChecked
    ? "A plan holds in a scenario if it keeps the fleet and the limit on load there."
    : "With no limit on load, a plan can fail only on the fleet.";
  fill(
    "study-help",
    `A study tried ${studiedText()}. ${meaning} Scores are against the baseline in that same ` +
      "scenario. The robust pick has the best assured score: the one that a plan reaches, without " +
      "failing, in the share of scenarios that you ask for.",
  );
  const notices = study.notices.filter((notice) => !data.notices.includes(notice));
  fill(
    "study-notices",
    notices.map((notice) => html("li", {}, notice)),
  );
  view(["chosen", "weights", "limits", "holds"], drawStudy, { slow: true });
}
