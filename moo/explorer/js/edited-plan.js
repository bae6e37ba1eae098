// A plan that is made on the page, in the form that the views know from Python's.

import { notation, stated, sum } from "./data.js";
import { inRows } from "./edits.js";
import { inOrder, patternText, planText, readPlan } from "./notation.js";
import { operate } from "./operation.js";
import { violationsOf } from "./violations.js";
import { finish } from "./work.js";

const UNNAMED = "Edited plan";
export const LONGEST_NAME = 60;
const written = new WeakMap();
const faults = new WeakMap();

export function named(plan, given) {
  const name = [...(given ?? "").trim()].slice(0, LONGEST_NAME).join("").toWellFormed();
  return { ...plan, name, label: name || UNNAMED };
}

export function strandedRiders({ hours }) {
  const inHour = ({ stranded, period }) =>
    period.hours * sum(stranded.map(([origin, to]) => period.demand[origin][to]));
  return sum(hours.map(inHour));
}

// `origin` is the plan from which the edits began, if that is known.
export function* editedPlan(rows, origin) {
  const operated = yield* operate(inOrder(rows));
  const { hours, lines, ...figures } = operated;
  const asStated = (line) => ({
    name: null,
    text: patternText(line),
    vehicles: hours.map((hour) => hour.lines.find(({ at }) => at === line.at)?.vehicles ?? 0),
    frequency: line.services.map((service) => service?.frequency ?? 0),
  });
  const text = planText(rows);
  const facts = {
    ...figures,
    text,
    lines: lines.map(asStated),
    violations: violationsOf(operated).map((fault) => fault.text),
    stranded: strandedRiders(operated),
    starved: hours.some((hour) => hour.lines.some((line) => line.starved)),
    mark: "E",
  };
  return named({ ...stated(facts, `edit:${text}`), edited: true, rows, operated, origin });
}

// Null if the text is no plan.
export function planFromText(text, name) {
  const lines = readPlan(text);
  return lines && named(finish(editedPlan(inRows(lines))), name);
}

// Any plan's written lines, as edits.js takes them.
export function rowsOf(plan) {
  if (plan.edited) return plan.rows;
  if (!written.has(plan)) written.set(plan, inRows(readPlan(notation(plan))));
  return written.get(plan);
}

// Of a plan that is known to have `violations`, as violations.js gives them.
export function faultsOf(plan) {
  if (!plan.violations?.length) return [];
  if (!faults.has(plan))
    faults.set(plan, violationsOf(plan.operated ?? finish(operate(rowsOf(plan)))));
  return faults.get(plan);
}
