// The best day that can be made of one choice for each period.
// The twin of `_best_day` in moo/runs/day_rebalancing.py.
//
// A choice has its running `lines`, its `loss` of score, and the shares that it has `used` of the
// day's two budgets. A day has its `choices`, and their sums.

import { data } from "./data.js";

const { scoreTie, slack } = data.constants;
const BITS = 36; // Figures that agree to so many are equal.
const BATCH = 2000; // Days that are sifted between two pauses.

function rounded(value) {
  const unit = 2 ** (Math.floor(Math.log2(value)) + 1 - BITS);
  return value && Math.round(value / unit) * unit;
}

export function keepsBudgets({ used }) {
  return used.every((share) => share <= 1 + slack);
}

// The days that no other dominates, in their order. Of equal ones, the first.
function undominated(days) {
  const byFigures = ({ figures: one }, { figures: other }) =>
    one[0] - other[0] || one[1] - other[1] || one[2] - other[2];
  const kept = new Set();
  // The figures of those kept so far that are best in the budgets: the first rises, the second falls.
  const stairs = [];
  for (const day of days.toSorted(byFigures)) {
    const [, first, second] = day.figures;
    let [at, end] = [0, stairs.length];
    while (at < end) {
      const middle = (at + end) >> 1;
      if (stairs[middle][1] <= first) at = middle + 1;
      else end = middle;
    }
    if (at && stairs[at - 1][2] <= second) continue;
    while (end < stairs.length && stairs[end][2] >= second) end++;
    stairs.splice(at, end - at, day.figures);
    kept.add(day);
  }
  return days.filter((day) => kept.has(day));
}

// Days are compared only with those in which the same lines have run, since all must in the end.
function* extended(days, choices, budgeted) {
  const byLines = new Map();
  let made = 0;
  for (const day of days) {
    for (const choice of choices) {
      if (++made % BATCH === 0) yield;
      const [loss, used] = [
        day.loss + choice.loss,
        day.used.map((share, at) => share + choice.used[at]),
      ];
      if (budgeted && !keepsBudgets({ used })) continue;
      const hasRun = [...day.hasRun];
      for (const { at } of choice.lines) hasRun[at] = true;
      const key = hasRun.join();
      if (!byLines.has(key)) byLines.set(key, { sifted: [], fresh: [] });
      const alike = byLines.get(key);
      const figures = [loss, ...(budgeted ? used : [0, 0])].map(rounded);
      alike.fresh.push({ choices: [...day.choices, choice], hasRun, loss, used, figures });
      if (alike.fresh.length < BATCH) continue;
      alike.sifted = undominated([...alike.sifted, ...alike.fresh.splice(0)]);
      yield;
    }
  }
  let all = [];
  for (const { sifted, fresh } of byLines.values()) {
    all = all.concat(undominated([...sifted, ...fresh]));
    yield;
  }
  return all;
}

// Every one of the `lines` runs in some period of it. Undefined if there is none.
export function* bestDay(choicesByPeriod, lines, budgeted) {
  let days = [{ choices: [], hasRun: lines.map(() => false), loss: 0, used: [0, 0] }];
  for (const choices of choicesByPeriod) days = yield* extended(days, choices, budgeted);
  const whole = days.filter(({ hasRun }) => hasRun.every(Boolean));
  const least = whole.reduce((found, { loss }) => Math.min(found, loss), Infinity);
  return whole.find(({ loss }) => loss <= least + scoreTie);
}
