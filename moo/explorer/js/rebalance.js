// Rebalancing: the best service for a plan's lines, within the limits and with no more vehicles in
// any period. The twin of moo/runs/amending.py and day_rebalancing.py. The work is in steps.

import { data, isDay, lineLabel, settings, sum } from "./data.js";
import { faultText } from "./fault-words.js";
import { dayOf, operate, operateHour } from "./operation.js";
import { bestDay, keepsBudgets } from "./rebalance-days.js";
import { effortAt, rebalancerOf } from "./rebalance-hour.js";
import { optionsOf } from "./rebalance-options.js";
import { choiceOf, choicesIn, economise } from "./rebalance-periods.js";
import { violationsOf } from "./violations.js";
import { buses, capitalised, tripText } from "./words.js";

// The faults that another service can mend, from the most telling.
const OF_SERVICE = ["starved", "load", "unsettled", "frequency", "station", "km", "cost", "fleet"];

// A sentence about the period.
function during({ name }, text) {
  return isDay ? `In ${name}, ${text}` : capitalised(text);
}

function whyNotBegin({ lines, hours }) {
  const oneWay = lines.find(({ ways }) => ways.length === 1);
  if (oneWay)
    return `${lineLabel(oneWay.at)} runs one way, so it has no ${data.vehicle.many} of its own. Make it run both ways first.`;
  for (const { lines, stranded, period } of hours) {
    if (!lines.length) return during(period, "no line runs. Give it a service first.");
    if (!stranded.length) continue;
    const lack = `riders have no way to make the trip ${tripText(...stranded[0])}\u200e, so no service has a score`;
    return during(period, `${lack}. Add a line or the stops that they need.`);
  }
  return null;
}

// A written line states the same things in all its periods. So where one period has kept its typed
// frequency and another has been given vehicles, each states both.
function* withServices(lines, runningByPeriod) {
  const written = lines.map((line) => {
    const own = (running, at) => running.find((each) => each.at === line.at)?.services[at] ?? null;
    return { ...line, services: runningByPeriod.map(own) };
  });
  const isMixed = ({ services }) =>
    new Set(services.flatMap((own) => (own ? `${!own.vehicles} ${!own.frequency}` : []))).size > 1;
  if (!written.some(isMixed)) return written;
  const { hours } = yield* operate(written);
  const both = (line, hour) => {
    const own = hour.lines.find(({ at }) => at === line.at);
    return own ? { vehicles: own.vehicles, frequency: own.frequency, headway: 0 } : null;
  };
  return written.map((line) =>
    isMixed(line) ? { ...line, services: hours.map((hour) => both(line, hour)) } : line,
  );
}

// `running` are the typed hour's lines, with the service that breaks the limits least.
function* noneFits(plan, typed, running, proven) {
  const { period } = typed;
  const nearest = yield* withServices(
    plan.lines,
    plan.hours.map((hour) => (hour === typed ? running : hour.lines)),
  );
  const [most, hour] = [
    Math.min(settings.fleet, typed.vehicles),
    yield* operateHour(nearest, period),
  ];
  const keeps = proven ? "keeps" : "was found that keeps";
  const problem = during(
    period,
    `with ${buses(most)} or fewer, no service for these lines ${keeps} the limits.`,
  );
  return { refusal: `${problem} ${whyNot(hour, most)}`, nearest };
}

function whyNot(nearest, most) {
  const [{ headways }, needed] = [data.rules, sum(optionsOf(nearest).fewest)];
  if (headways && needed > most)
    return `They need ${needed} even at the longest headway allowed, ${headways.at(-1)} min.`;
  // The day's budgets do not bear on one period.
  const spent = isDay ? { vehicleKm: 0, cost: 0 } : dayOf([nearest]);
  const fault = mostTelling(violationsOf({ ...spent, lines: nearest.lines, hours: [nearest] }));
  if (fault) return introduced("The nearest falls short", { ...fault, when: null });
  return `The nearest needs ${buses(nearest.vehicles)}.`;
}

function introduced(words, fault) {
  return `${words}: ${faultText(fault).replace(/^It /, "it ")}`;
}

function mostTelling(faults) {
  return OF_SERVICE.flatMap((kind) => faults.filter((fault) => fault.kind === kind))[0];
}

function* rebalanceHour(plan, effort) {
  const [typed] = plan.hours;
  const within = yield* rebalancerOf(typed, effort);
  const { lines, fits } = yield* within({ fleet: settings.fleet, ...data.budget });
  if (!fits) return yield* noneFits(plan, typed, lines, effort.proven);
  return { lines: yield* withServices(plan.lines, [lines]), proven: effort.proven };
}

// A line may start or stop running in a period.
function* rebalanceDay(plan, effort) {
  const open = [];
  for (const typed of plan.hours) {
    const own = yield* choicesIn(typed, plan.lines, effort);
    if (!own.choices.length)
      return yield* noneFits(plan, typed, own.starts[0].lines, effort.proven);
    open.push(own);
  }
  const [choices, faults] = [open.map((own) => own.choices), violationsOf(plan)];
  let best = yield* bestDay(choices, plan.lines, false);
  if (best && !keepsBudgets(best)) {
    for (const own of open) {
      for (const [budget, used] of best.used.entries()) {
        if (used > 1) yield* economise(own, budget, used - 1);
      }
      // Then there is an answer, whatever the budgets that were tried have missed.
      if (!faults.length) own.choices.push(choiceOf(own.typed, effort.weights));
    }
    best = yield* bestDay(choices, plan.lines, true);
    effort.proven = false;
  }
  if (!best) {
    const fault = mostTelling(faults);
    const problem = `With no more ${data.vehicle.many} in any period, no service was found that runs all of these lines and keeps the day's limits.`;
    return { refusal: fault ? `${problem} ${introduced("As it stands", fault)}` : problem };
  }
  const lines = yield* withServices(
    plan.lines,
    best.choices.map((choice) => choice.lines),
  );
  return { lines, proven: effort.proven };
}

// The lines are as `inOrder` gives them. It ends at the same `lines` with new services, which are
// the best if `proven`; or at a `refusal`, perhaps with the `nearest` that they come to the limits.
export function* rebalance(lines, weights) {
  const plan = yield* operate(lines);
  const refusal = whyNotBegin(plan);
  if (refusal) return { refusal };
  return yield* (isDay ? rebalanceDay : rebalanceHour)(plan, effortAt(weights));
}
