// A study at some weights. The twin of moo/studies/answer.py, and of `candidates` in robust.py.

import { data, extent, sum } from "./data.js";
import { firstOfEquals, scoreOf, within } from "./picking.js";
import { HOLDS, OVER_FLEET, OVER_LOAD, recordOf, records, scenarios, study } from "./study.js";

const { scoreTie, slack } = data.constants;
const pickable = records.slice(1).flatMap(({ plan }) => plan ?? []);

// How many scenarios make up a share.
export function neededFor(share) {
  return Math.max(1, Math.ceil(share * scenarios.length - slack));
}

function scoreIn(gains, at, weights) {
  return (
    gains[3 * at] * weights[0] + gains[3 * at + 1] * weights[1] + gains[3 * at + 2] * weights[2]
  );
}

// By scenario or trial.
export function scoresOf({ gains }, weights) {
  const scores = new Float64Array(gains.length / 3);
  for (let at = 0; at < scores.length; at++) scores[at] = scoreIn(gains, at, weights);
  return scores;
}

function heldScores(record, weights) {
  const scores = scoresOf(record, weights);
  for (let at = 0; at < scores.length; at++) {
    if (!(record.verdicts[at] & HOLDS)) scores[at] = -Infinity;
  }
  return scores;
}

// Whether the plan holds, with at least this score, in so many scenarios. It is quicker than a sort.
function reaches({ gains, verdicts }, weights, least, needed) {
  let spare = verdicts.length - needed;
  for (let at = 0; at < verdicts.length && spare >= 0; at++) {
    if (!(verdicts[at] & HOLDS && scoreIn(gains, at, weights) >= least)) spare--;
  }
  return spare >= 0;
}

// Null if the plan holds too seldom, or is not assured of `least`.
export function assuredScore(record, weights, share, least = -Infinity) {
  const needed = neededFor(share);
  if (record.holds < needed || !reaches(record, weights, least, needed)) return null;
  return heldScores(record, weights).sort()[scenarios.length - needed];
}

// The studied plans that the limits leave, by their figures as forecast.
export function candidates(limits) {
  return within(pickable, limits);
}

// The best as forecast go first, since they are likely to set a bar that the rest cannot reach.
export function robustPick({ limits, weights, holds }) {
  const plans = candidates(limits);
  const assured = new Map();
  let top = -Infinity;
  for (const plan of plans.toSorted((a, b) => scoreOf(b, weights) - scoreOf(a, weights))) {
    const score = assuredScore(recordOf(plan), weights, holds, top - scoreTie);
    if (score === null) continue;
    assured.set(plan, score);
    top = Math.max(top, score);
  }
  return firstOfEquals(plans.filter((plan) => assured.get(plan) >= top - scoreTie));
}

// The first of those that hold most often.
export function steadiest(plans) {
  return plans.reduce((best, plan) => (recordOf(plan).holds > recordOf(best).holds ? plan : best));
}

let best = {}; // By scenario, the best score of any plan that holds, at the last weights asked for.

function bestScores(weights) {
  if (best.weights === weights) return best.scores;
  best = { weights, scores: new Float64Array(scenarios.length).fill(-Infinity) };
  for (const record of records) {
    const own = heldScores(record, weights);
    for (let at = 0; at < own.length; at++)
      if (own[at] > best.scores[at]) best.scores[at] = own[at];
  }
  return best.scores;
}

function meanRegret(record, weights) {
  const top = bestScores(weights);
  const regrets = heldScores(record, weights).map((score, at) => top[at] - score);
  return record.holds ? sum(regrets.filter(Number.isFinite)) / record.holds : null;
}

export function aboveBaseline(scores) {
  return scores.filter((score) => score > scoreTie).length;
}

function spread(values) {
  const known = values.filter(Number.isFinite);
  return known.length ? extent(known) : [null, null];
}

// Those that can make it fail come first, and then those that move its score the most.
function doubtsOf(record, weights) {
  const doubts = record.doubts.map(({ gains, ...words }) => {
    const [lowestScore, highestScore] = spread(scoresOf({ gains }, weights));
    return { ...words, lowestScore, highestScore };
  });
  const swing = (doubt) =>
    doubt.fails ? 0 : Math.round(1e6 * (doubt.highestScore - doubt.lowestScore));
  return doubts.sort((a, b) => b.fails - a.fails || swing(b) - swing(a));
}

// Of a plan that was studied. Counts are of scenarios, and `score` is as forecast.
export function answerOf(plan, { weights, holds }) {
  const [record, today] = [recordOf(plan), records[0].objectives];
  const scores = scoresOf(record, weights);
  const count = (test) => scenarios.filter((_, at) => test(at)).length;
  const isBetter = (at) => record.objectives[at] < today[at] * (1 - study.same);
  const [lowestScore, highestScore] = spread(scores);
  return {
    holds: record.holds,
    holdsShare: study.capacityChecked ? record.holds / scenarios.length : null,
    overLoad: count((at) => record.verdicts[at] & OVER_LOAD),
    overFleet: count((at) => record.verdicts[at] & OVER_FLEET),
    noFigures: count((at) => !Number.isFinite(scores[at])),
    highestLoad: spread(record.loads.filter((_, at) => Number.isFinite(scores[at])))[1],
    mostVehicles: record.mostVehicles,
    scoresAboveBaseline: aboveBaseline(scores),
    beatsBaseline: count((at) => [0, 1, 2].every((k) => isBetter(3 * at + k))),
    score: scoreOf(plan, weights),
    lowestScore,
    highestScore,
    assuredScore: assuredScore(record, weights, holds),
    meanRegret: meanRegret(record, weights),
    doubts: record === records[0] ? [] : doubtsOf(record, weights),
  };
}
