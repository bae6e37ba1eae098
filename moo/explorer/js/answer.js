// The top of the page: the chosen plan in a sentence and a few figures.

import { excessText } from "./against-baseline.js";
import { baseline, data, ownPlans } from "./data.js";
import { button, fill, html } from "./dom.js";
import { faultsOf } from "./edited-plan.js";
import { isPinned } from "./editing.js";
import { countingText, faultsInWords, lackText } from "./fault-words.js";
import { drawHiddenPlans } from "./hidden-plans.js";
import { limitsText } from "./limits.js";
import { drawLineGains } from "./line-gains.js";
import { linePhrase, linesText, stopsText } from "./line-words.js";
import { distanceText } from "./nearest.js";
import { crossedLines } from "./patterns.js";
import { beatsBaseline, keeps } from "./picking.js";
import { linesOf } from "./service.js";
import { drawService } from "./service-table.js";
import { choose, picksRobustly, state, update, view } from "./state.js";
import { drawStudyLine, originText, robustReason } from "./study-line.js";
import { drawTerms } from "./terms.js";
import { tiles } from "./tiles.js";
import { counted, figuresText, fleetText, listed, weightsText } from "./words.js";

function sentence(plan) {
  const lines = linesOf(plan);
  const opening =
    plan.family || plan.edited ? "Run" : `${plan === baseline ? "The baseline" : plan.label} runs`;
  if (lines.length > 3) return `${opening} ${linesText(lines)}, with ${fleetText(plan)}.`;
  // Both directions of several lines are too much for one sentence, and the map has them.
  const briefly = lines.filter(stopsText).length > 1 && lines.every((line) => line.ways[1]);
  const what = listed(lines.map((line) => linePhrase(line, briefly)));
  const more = briefly ? " Stops differ by direction." : "";
  return `${opening} ${what}, with ${fleetText(plan)}.${more}`;
}

function isRobustPick(plan) {
  return picksRobustly() && plan === state.picked;
}

// Under the limit that a plan beat the baseline, the reason has said so already.
function verdict(plan) {
  const said = state.limits.beats && state.left.includes(plan) && !isRobustPick(plan);
  if (!beatsBaseline(plan) || said) return "";
  const excess = excessText(plan);
  const rest = excess ? ["but ", html("b", {}, excess)] : ["and runs no more vehicle-km"];
  return ["It beats the baseline on all three objectives, ", ...rest, ". "];
}

function nesting(plan) {
  const [one, other] = (plan !== baseline && crossedLines(linesOf(plan))) || [];
  if (!one) return "";
  return [
    html("b", {}, "Its lines are not nested: "),
    `${one.label} and ${other.label} each skip a stop of the other's, which is harder for riders to learn. A search with `,
    html("code", {}, "--nested"),
    " rules that out.",
  ];
}

// `#faults` lists them.
function breaches({ violations }) {
  return violations?.length ? ["It breaks the run's limits."] : [];
}

function standingText(plan) {
  return plan.unfinished ? `Unfinished: ${lackText(plan)}.` : distanceText(plan);
}

function reason(plan) {
  const { weights, left, picked, choice } = state;
  const limits = limitsText(state.limits);
  const where = limits ? `within your limits (${limits})` : "on the front";
  const among = `${counted(left.length, "plan")} ${where}`;
  const excess = state.limits.beats && excessText(plan);
  const end = excess ? `; but against the baseline it ${excess}.` : ".";
  if (plan === picked) {
    const best =
      left.length > 1
        ? `The best of ${among}, at weights of ${weightsText(weights)}${end}`
        : `The only plan ${where}, whatever the weights${end}`;
    const hidden = choice && choice !== plan;
    const why = isRobustPick(plan) ? [robustReason(), originText(plan), ...breaches(plan)] : [best];
    return [
      why.filter(Boolean).join(" "),
      hidden && ` ${choice.label}, chosen by hand, is outside your limits.`,
    ];
  }
  const parts = [
    plan.family ? `Chosen by hand from ${among}${end}` : plan !== baseline && standingText(plan),
  ];
  if (plan.fewer && !left.includes(plan))
    parts[0] = `Chosen by hand from the front of up to ${counted(plan.lineCount, "line")}.`;
  parts.push(originText(plan), ...breaches(plan), countingText(plan));
  if (!plan.unfinished && !keeps(plan, state.limits)) parts.push("It is outside your limits.");
  const back = () => update({ choice: null });
  const text = parts.filter(Boolean).join(" ");
  return [
    text,
    " ",
    picked &&
      button(`Back to the ${picksRobustly() ? "robust" : "weights'"} pick`, "back", back, {
        class: "link",
      }),
  ];
}

function drawAnswer() {
  const plan = state.chosen;
  document.body.classList.toggle("empty", !plan);
  fill("sentence", plan ? sentence(plan) : "No plan keeps these limits.");
  fill("chosen-label", plan?.label ?? "No plan");
  const breaks = plan?.edited && plan.violations.length > 0 && " · breaks a limit";
  fill("bar-plan", html("b", {}, plan?.label ?? "No plan keeps these limits"), breaks);
  const figures = plan ? figuresText(plan).split(/(?= · )/) : [];
  fill(
    "bar-figures",
    figures.map((text) => html("span", {}, text)),
  );
  fill("tiles", plan ? tiles(plan) : []);
  const advice = "Loosen or clear a limit below.";
  fill("reason", plan ? reason(plan) : html("span", { class: "screen-only" }, advice));
  const faults = plan ? faultsInWords(faultsOf(plan)) : [];
  fill(
    "faults",
    faults.map((text) => html("li", {}, text)),
  );
  fill("remarks", plan && verdict(plan), plan && nesting(plan));
  drawStudyLine();
  drawService();
  drawLineGains();
  drawHiddenPlans();
}

// An edited plan that has left the view stays within reach.
function drawOwnPlans() {
  const row = (plan) => {
    const pressed = { "aria-pressed": plan === state.chosen };
    const open = button(plan.label, plan.key, () => choose(plan), pressed);
    const words = [`${figuresText(plan)}.`, standingText(plan), ...breaches(plan)];
    return html("li", {}, open, html("span", {}, words.join(" ")));
  };
  const aside = state.aside.filter((plan) => plan.key !== state.chosen?.key && !isPinned(plan));
  fill("own-plans", [...ownPlans, ...aside].map(row));
}

function drawNotices() {
  const why = state.foreign
    ? "This address was made for another page, where the same numbers mean other plans. Left out"
    : "This page cannot use part of its address, and left it out";
  const unread = state.unread?.length ? [`${why}: ${state.unread.join(", ")}.`] : [];
  fill(
    "notices",
    [...unread, ...data.notices].map((notice) => html("li", {}, notice)),
  );
}

export function setUpAnswer() {
  drawTerms();
  view(
    ["chosen", "choice", "picked", "weights", "limits", "robust", "holds", "viewport"],
    drawAnswer,
  );
  view(["chosen", "pins", "aside"], drawOwnPlans);
  view(["unread"], drawNotices);
}
