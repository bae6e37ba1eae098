// The run's study as Python packed it, and all that it says of a plan whatever the weights.

import { baseline, data, notation, ownPlans, planByKey } from "./data.js";

export const study = data.study;
export const scenarios = study?.scenarios ?? [];
// The bits of a verdict.
export const HOLDS = 1;
export const OVER_LOAD = 2;
export const OVER_FLEET = 4;

// By studied plan, its part of a table.
function unpacked(text, Kind) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  const table = new Kind(bytes.buffer);
  const size = table.length / study.plans.length;
  return study.plans.map((_, row) => table.subarray(row * size, (row + 1) * size));
}

// A plan that is also the reader's own keeps that name. One with no figures as forecast is null.
function planOf({ id, key, text }, row) {
  if (!row) return baseline;
  if (id !== null) return planByKey.get(String(id));
  return ownPlans.find((plan) => plan.text === text) ?? planByKey.get(key) ?? null;
}

function recordsOf() {
  const objectives = unpacked(study.objectives, Float64Array);
  const loads = unpacked(study.peakLoad, Float32Array);
  const verdicts = unpacked(study.verdicts, Uint8Array);
  const trials = study.doubts.map((doubt) => unpacked(doubt.objectives, Float64Array));
  return study.plans.map((entry, row) => ({
    plan: planOf(entry, row),
    text: entry.text,
    source: entry.source,
    mostVehicles: entry.mostVehicles,
    objectives: objectives[row],
    gains: gainsOf(objectives[row], objectives[0]),
    loads: loads[row],
    verdicts: verdicts[row],
    holds: verdicts[row].reduce((count, verdict) => count + (verdict & HOLDS), 0),
    doubts: study.doubts.map(({ name, range, findings }, at) => ({
      name,
      range,
      finding: findings[row][0],
      fails: findings[row][1],
      gains: gainsOf(trials[at][row], trials[at][0]),
    })),
  }));
}

function gainsOf(objectives, today) {
  const { point } = data.constants;
  return objectives.map((value, at) => (today[at] - value) / (point * today[at]));
}

// One for each studied plan, the baseline first. Its `objectives` and `gains` have three numbers
// for each scenario, and NaN where it has no figures.
export const records = study ? recordsOf() : [];
const byPlan = new Map(records.map((record) => [record.plan, record]));
for (const plan of ownPlans) {
  const same = records.find((record, row) => row && record.text === notation(plan));
  if (same) byPlan.set(plan, same);
}

// Undefined for a plan that was not studied.
export function recordOf(plan) {
  if (plan?.edited) return records.find((record, row) => row && record.text === plan.text);
  return plan ? byPlan.get(plan) : undefined;
}

export function hasFigures({ objectives }, scenario) {
  return Number.isFinite(objectives[3 * scenario]);
}
