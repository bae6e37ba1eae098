// What each further line buys. The twin of moo/runs/line_gains.py.

import { data, isDay, notation } from "./data.js";
import { button, fill, html, unbroken } from "./dom.js";
import { describeFamily } from "./line-words.js";
import { keeps, NO_LIMITS, pick, plansKeeping } from "./picking.js";
import { choose, picksRobustly, state } from "./state.js";
import { percent, resourceText } from "./words.js";

const { most, everyFront, smallGains, flattery } = data.lineCounts;
const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"];

function forRiders([travelTime, deviation]) {
  const both = travelTime + deviation;
  return both ? [travelTime / both, deviation / both, 0] : [1, 0, 0];
}

// For each number of lines, the best plan within these other limits, and with no more vehicles or
// vehicle-hours than the given one.
function ladder({ vehicleHours }, limits, weights) {
  const plans = plansKeeping({ ...limits, lines: most }).filter(
    (plan) => plan.vehicleHours <= vehicleHours,
  );
  const rungs = [];
  for (let lines = 1; lines <= most; lines++) {
    const plan = pick(
      plans.filter(({ lineCount }) => lineCount <= lines),
      forRiders(weights),
    );
    if (plan) rungs.push({ lines, plan });
  }
  return rungs;
}

function gainsOn(before, after) {
  return ["travelTime", "deviation"].map((name) => 1 - after[name] / before[name]);
}

// The simplest plan within the limits on which this one gains little.
function aboutAsGood(plan, weights, limits) {
  const riders = forRiders(weights);
  const isClose = (simpler) => {
    const gains = gainsOn(simpler, plan);
    const mean = gains[0] * riders[0] + gains[1] * riders[1];
    return gains[Number(riders[0] < riders[1])] < smallGains[0] && mean < smallGains[1];
  };
  const rungs = ladder(plan, limits, weights);
  return rungs.find((rung) => rung.lines < plan.lineCount && isClose(rung.plan))?.plan;
}

function changesText(before, after) {
  const [time, ideal] = gainsOn(before, after).map(
    (gain) => `${percent(Math.abs(gain), 2)} ${gain < 0 ? "more" : "less"}`,
  );
  return `${time} travel time and ${ideal} deviation`;
}

function ladderText(chosen, weights, { vehicles, load, km, cost }) {
  const rungs = everyFront ? ladder(chosen, NO_LIMITS, weights) : [];
  // Where a limit rules out a rung, the run cannot tell what would take its place.
  if (
    rungs.length < 2 ||
    !rungs.every(({ plan }) => keeps(plan, { ...NO_LIMITS, vehicles, load, km, cost }))
  )
    return "";
  const steps = rungs.slice(1).map(({ lines, plan }, at) => {
    const [below, line] = [rungs[at].plan, `a ${ORDINALS[lines - 1]} line`];
    return plan === below
      ? `no better plan was found with ${line}`
      : `${line} buys ${changesText(below, plan)}`;
  });
  const doubts = rungs[0].plan === rungs.at(-1).plan ? [] : flattery;
  // Two plans of a thinned front seldom have just the same vehicle-hours.
  const spending = (isDay ? "up to " : "") + resourceText(chosen.vehicleHours);
  return [`With ${spending}, ${steps.join("; ")}.`, ...doubts].join(" ");
}

function verdict(plan, simpler) {
  return [
    html("b", {}, "A simpler plan is about as good: "),
    button(simpler.label, "simpler", () => choose(simpler), { class: "link" }),
    `, ${describeFamily(simpler.family).toLowerCase()} (`,
    html("code", {}, unbroken(notation(simpler))),
    `). Against it, plan ${plan.id} has ${changesText(simpler, plan)}.`,
  ];
}

export function drawLineGains() {
  const { chosen, weights, limits } = state;
  // The plans that the robust pick would be set against may not hold.
  const listed = chosen?.family && !(picksRobustly() && chosen === state.picked);
  const simpler = listed && aboutAsGood(chosen, weights, limits);
  fill("line-gains", listed && ladderText(chosen, weights, limits));
  fill("simpler", simpler ? verdict(chosen, simpler) : []);
}
