// A study's answer in words. The twin of moo/reports/study_report.py.

import { baseline, data, vehicle } from "./data.js";
import { scoreOf } from "./picking.js";
import { neededFor } from "./robust.js";
import { recordOf, records, scenarios, study } from "./study.js";
import { capitalised, counted, figure, signed } from "./words.js";

export const UNCHECKED = "capacity not checked";
// Without a limit on load, only the fleet can fail.
export const KEEPS = study?.capacityChecked ? "holds" : "keeps the fleet";

function subjectOf(plan) {
  return plan === baseline ? "The baseline" : plan.label;
}

export function shareText(share) {
  return `${Number((100 * share).toPrecision(12))}%`;
}

// Rounded down, so that it can be asked for, and so that 100% means all.
export function shareOf(count) {
  return Math.floor((1000 * count) / scenarios.length) / 1000;
}

export function outOfAll(count) {
  return `${figure(count)} of ${counted(scenarios.length, "scenario")}`;
}

export function scoreText(score) {
  return Number.isFinite(score) ? figure(score, 3) : "none";
}

export function scoresText({ lowestScore, highestScore }) {
  return [...new Set([lowestScore, highestScore].map(scoreText))].join(" to ");
}

export function isFragile({ holds }, share) {
  return holds < neededFor(share);
}

// For a plan's tip.
export function holdsText(plan) {
  const record = recordOf(plan);
  if (!record) return "Not studied";
  const text = `${capitalised(KEEPS)} in ${outOfAll(record.holds)}`;
  return study.capacityChecked ? text : `${text}; ${UNCHECKED}`;
}

export function studiedText() {
  const searched = records.filter(({ source }) => source === "search").length;
  const nouns = { sampled: "sampled", observed: `by ${study.each}`, named: "named" };
  const kinds = [...Map.groupBy(scenarios, ({ source }) => nouns[source])];
  const which = kinds.map(([noun, own]) => (kinds[1] ? `${figure(own.length)} ${noun}` : noun));
  return (
    `${counted(records.length - 1, "plan")}${study.searched ? ` (${figure(searched)} from searches)` : ""} ` +
    `in ${counted(scenarios.length, "scenario")} (${which.join(", ")})`
  );
}

export function verdictText(plan, answer, share) {
  const fragile = isFragile(answer, share) ? "is fragile: it " : "";
  const unchecked = study.capacityChecked
    ? ""
    : `; ${UNCHECKED}, since there is no max_load or capacity`;
  return `${subjectOf(plan)} ${fragile}${KEEPS} in ${outOfAll(answer.holds)}${unchecked}.`;
}

// The limit on load, if all the scenarios have the same one.
export function commonLimit() {
  const [limit, ...others] = new Set(scenarios.map((scenario) => scenario.load_limit));
  return limit === null || others.length ? null : Number(limit.toPrecision(6));
}

export function causesText({ overLoad, overFleet, noFigures, highestLoad, mostVehicles }) {
  const limit = commonLimit() === null ? "" : ` of ${commonLimit()}`;
  const why = [
    [overLoad, `its load passes the limit${limit}, reaching ${figure(highestLoad)}`],
    [overFleet, `it needs more than the fleet, up to ${figure(mostVehicles)} ${vehicle.many}`],
    [noFigures, "it cannot carry all of its riders"],
  ].flatMap(([count, cause]) => (count ? `in ${figure(count)} ${cause}` : []));
  return why.length ? `${capitalised(why.join("; "))}.` : "";
}

// What the robust pick gives up, against the pick of the same weights and limits without a study.
export function priceText(robust, usual, weights) {
  const names = {
    travelTime: "travel time",
    deviation: "deviation",
    vehicleHours: data.resource.name,
  };
  const changes = Object.entries(names).map(([of, name]) => [name, robust[of] / usual[of] - 1]);
  if (changes.every(([, change]) => Math.abs(change) < 1e-9))
    return "It is the ordinary pick itself, so it costs nothing.";
  const lost = scoreOf(usual, weights) - scoreOf(robust, weights);
  const each = changes.map(([name, change]) => `${name} ${signed(100 * change, 2)}%`).join(", ");
  return (
    `If the forecast is right, it ${lost < 0 ? "gains" : "costs"} ${scoreText(Math.abs(lost))} ` +
    `of score against the ordinary pick, plan ${usual.id}: ${each}.`
  );
}
