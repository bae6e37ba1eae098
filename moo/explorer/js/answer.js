// The top of the page: the chosen plan in a sentence and a few figures.

import { excessText } from "./against-baseline.js";
import { baseline, data, ownPlans, planByKey } from "./data.js";
import { button, byId, fill, html } from "./dom.js";
import { drawHiddenPlans } from "./hidden-plans.js";
import { limitsText } from "./limits.js";
import { drawLineGains } from "./line-gains.js";
import { linePhrase, linesText, stopsText } from "./line-words.js";
import { crossedLines } from "./patterns.js";
import { beatsBaseline, keeps } from "./picking.js";
import { linesOf } from "./service.js";
import { drawService } from "./service-table.js";
import { choose, picksRobustly, state, update, view } from "./state.js";
import { drawStudyLine, originText, robustReason } from "./study-line.js";
import { drawTerms } from "./terms.js";
import { tiles } from "./tiles.js";
import {
  counted,
  figuresText,
  fleetText,
  listed,
  percent,
  resourceText,
  weightsText,
} from "./words.js";

const SAME_GAP = 1e-9;

function sentence(plan) {
  const lines = linesOf(plan);
  const opening = plan.family ? "Run" : `${plan === baseline ? "The baseline" : plan.label} runs`;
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

function distanceText(plan) {
  if (plan.gap === null) return `Off the front: every plan there has more ${data.resource.name}.`;
  if (Math.abs(plan.gap) <= SAME_GAP) return "On the front.";
  if (plan.gap < 0) return "Beyond the front: no plan there matches it on all three.";
  const nearest = planByKey.get(String(plan.nearest));
  const gain = (objective) => percent(1 - nearest[objective] / plan[objective], 2);
  const spared = plan.vehicleHours - nearest.vehicleHours;
  return (
    `${percent(plan.gap, 2)} from the front: plan ${nearest.id} has ${gain("minutes")} less travel ` +
    `time and ${gain("deviation")} less deviation, with ${spared ? `${resourceText(spared)} fewer` : `as many ${data.resource.name}`}.`
  );
}

function breaches({ violations }) {
  return violations?.length ? [`It breaks the run's limits: ${violations.join("; ")}.`] : [];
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
    plan.family ? `Chosen by hand from ${among}${end}` : plan !== baseline && distanceText(plan),
  ];
  if (plan.fewer && !left.includes(plan))
    parts[0] = `Chosen by hand from the front of up to ${counted(plan.lineCount, "line")}.`;
  parts.push(originText(plan), ...breaches(plan));
  if (!keeps(plan, state.limits)) parts.push("It is outside your limits.");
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
  fill("bar-plan", html("b", {}, plan?.label ?? "No plan keeps these limits"));
  fill("bar-figures", plan && figuresText(plan));
  fill("tiles", plan ? tiles(plan) : []);
  const advice = "Loosen or clear a limit below.";
  fill("reason", plan ? reason(plan) : html("span", { class: "screen-only" }, advice));
  fill("remarks", plan && verdict(plan), plan && nesting(plan));
  drawStudyLine();
  drawService();
  drawLineGains();
  drawHiddenPlans();
}

function drawOwnPlans() {
  const row = (plan) => {
    const pressed = { "aria-pressed": plan === state.chosen };
    const breaks = plan.violations.length ? " It breaks the run's limits." : "";
    const open = button(plan.label, plan.key, () => choose(plan), pressed);
    return html(
      "li",
      {},
      open,
      html("span", {}, `${figuresText(plan)}. ${distanceText(plan)}${breaks}`),
    );
  };
  fill("own-plans", ownPlans.map(row));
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

// The answer lies above the controls, so a change in its height would move them under the pointer.
// It never shrinks within one viewport, and the page scrolls by as much as it grows during a drag.
function holdingControlsStill(draw) {
  const [answer, below] = [byId("answer"), byId("choose")];
  let viewport;
  return () => {
    const { top } = below.getBoundingClientRect();
    answer.style.minHeight = viewport === state.viewport ? getComputedStyle(answer).height : "";
    viewport = state.viewport;
    draw();
    if (below.matches(":active")) scrollBy(0, below.getBoundingClientRect().top - top);
  };
}

export function setUpAnswer() {
  drawTerms();
  byId("own-plans").hidden = !ownPlans.length;
  view(
    ["chosen", "choice", "picked", "weights", "limits", "robust", "holds", "viewport"],
    holdingControlsStill(drawAnswer),
  );
  view(["chosen"], drawOwnPlans);
  view(["unread"], drawNotices);
}
