// A period's choices in rebalancing a day: the best service of each set of the day's lines that can
// run in it, with no more vehicles. The twin of `_Period` in moo/runs/day_rebalancing.py.

import { costOf, data, settings } from "./data.js";
import { withVehicles } from "./notation.js";
import { operateHour } from "./operation.js";
import { rebalancerOf } from "./rebalance-hour.js";
import { lossOf, pricesIn } from "./rebalance-judge.js";
import { served } from "./rebalance-options.js";
import { ofRules, violationsOf } from "./violations.js";

const MOST_LINES = 4; // With more, each period keeps the lines that it has.
const RUNGS = 24; // The most budgets under which one period's lines are rebalanced.
const BUDGETS = ["max_vehicle_km", "max_cost"];
const { slack } = data.constants;

function* combinations(lines, count) {
  if (!count) yield [];
  for (let at = 0; count && at < lines.length; at++) {
    for (const rest of combinations(lines.slice(at + 1), count - 1)) yield [lines[at], ...rest];
  }
}

// As Python rounds, which takes an exact half to the even number.
function halfToEven(value) {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

function servesEveryPair(hour) {
  const faults = violationsOf({ lines: hour.lines, hours: [hour], vehicleKm: 0, cost: 0 });
  return !faults.some(({ kind }) => kind === "direct" || kind === "gap");
}

// Other sets of the lines that serve every pair and keep the rules, sharing the hour's vehicles.
function* otherStarts(lines, { period, vehicles }) {
  const [own, starts] = [lines.filter(({ services }) => services[period.at]), []];
  for (let count = 1; count <= Math.min(lines.length, vehicles); count++) {
    const upTo = (rank) => halfToEven(rank * (vehicles / count));
    for (const chosen of combinations(lines, count)) {
      yield;
      if (count === own.length && chosen.every((line) => own.includes(line))) continue;
      if (!ofRules(chosen).next().done) continue;
      const sharing = chosen.map((line, rank) =>
        served(line, period, withVehicles(upTo(rank + 1) - upTo(rank))),
      );
      const start = yield* operateHour(sharing, period);
      yield;
      if (start.travelTime !== null && servesEveryPair(start)) starts.push(start);
    }
  }
  return starts;
}

// An operated hour, as rebalance-days.js takes it.
export function choiceOf(hour, weights) {
  const { lines, period, vehicles, vehicleKm } = hour;
  const spent = [vehicleKm, costOf({ vehicleHours: vehicles, vehicleKm }) ?? 0];
  const share = (name, at) =>
    (period.hours * spent[at]) / Math.max(data.budget[name] ?? Infinity, slack);
  return {
    lines,
    loss: lossOf(pricesIn(period, weights), hour, vehicles),
    used: BUDGETS.map(share),
  };
}

// `starts` have each set's `choice` with no budget, which is null if nothing fits, and `under(budget)`
// for another. Where none does, the `lines` have the service that breaks the limits least.
export function* choicesIn(typed, lines, effort) {
  const fleet = Math.min(settings.fleet, typed.vehicles);
  const triesOthers = lines.length <= MOST_LINES;
  effort.proven &&= triesOthers;
  const starts = [];
  for (const start of [typed, ...(triesOthers ? yield* otherStarts(lines, typed) : [])]) {
    const within = yield* rebalancerOf(start, effort);
    const under = function* (budget) {
      const { lines, fits } = yield* within({ fleet, ...budget });
      yield;
      return {
        lines,
        choice: fits ? choiceOf(yield* operateHour(lines, typed.period), effort.weights) : null,
      };
    };
    starts.push({ under, ...(yield* under({})) });
  }
  return { typed, starts, choices: starts.flatMap(({ choice }) => choice ?? []) };
}

// Adds to a period's choices the best services that use less of a budget, by up to `cut` of it.
export function* economise({ typed, starts, choices }, budget, cut) {
  const name = BUDGETS[budget];
  const whole = data.budget[name] / typed.period.hours;
  const best = choices.reduce((found, choice) => (choice.loss < found.loss ? choice : found));
  for (let { under, choice } of starts) {
    while (choice && choice.used[budget] > best.used[budget] - cut) {
      const most = (choice.used[budget] * (1 - 1e-6) - cut / RUNGS) * whole;
      choice = most > slack ? (yield* under({ [name]: most })).choice : null;
      if (choice) choices.push(choice);
    }
  }
}
