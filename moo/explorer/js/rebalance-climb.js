// Rebalancing under crowding: a local climb, in which every service is evaluated in full.
// The twin of problems/search/rebalance_climb.py, step for step.

import { data, sum } from "./data.js";
import { operateHour } from "./operation.js";
import { judgeOf, lossOf } from "./rebalance-judge.js";
import { optionsOf } from "./rebalance-options.js";

const MOST_TRIED = 4000;
// Steps up for one line, and down for another.
const TRADES = [
  [1, 1],
  [2, 1],
  [1, 2],
];

// One line up or down, alone or against another.
function neighbours(service, stride) {
  const moved = (from, line, steps) => from.with(line, from[line] + steps * stride);
  const lines = [...service.keys()];
  const trades = (one, other) =>
    TRADES.map(([up, down]) => moved(moved(service, one, up), other, -down));
  return [
    ...[1, -1].flatMap((steps) => lines.map((line) => moved(service, line, steps))),
    ...lines.flatMap((one) => lines.flatMap((other) => (one === other ? [] : trades(one, other)))),
  ];
}

function isBefore(rank, other) {
  const differing = rank.findIndex((value, at) => value !== other[at]);
  return differing >= 0 && rank[differing] < other[differing];
}

// What a rank needs, which is small enough to keep for thousands of services.
function outcomeOf({ lines, vehicles, travelTime, deviation, peakLoad }) {
  return {
    frequency: lines.map((line) => line.frequency),
    vehicles,
    travelTime,
    deviation,
    peakLoad,
  };
}

// The best service found, and whether it `fits` the limits with no more vehicles. `outcomes` keeps
// the services that were evaluated, for a later climb from the same `typed` hour.
export function* climbed(typed, outcomes, { prices, limits }) {
  const [options, judge, { headways }] = [optionsOf(typed), judgeOf(typed, limits), data.rules];
  const tried = new Set();

  // Less is better: by further vehicles, by how far it breaks the limits, then as a pick.
  function rankOf(outcome) {
    const { frequency, vehicles, travelTime, peakLoad } = outcome;
    const further = Math.max(0, vehicles - typed.vehicles);
    const breach = judge.breach(vehicles, frequency, frequency, peakLoad) * data.constants.slack;
    if (travelTime === null) return [further, breach + 1, Infinity, 0];
    return [further, breach, lossOf(prices, outcome, vehicles), vehicles];
  }

  function* bestOf(services) {
    let best = null;
    for (const service of services) {
      const key = service.join();
      if (!outcomes.has(key))
        outcomes.set(key, outcomeOf(yield* operateHour(options.written(service), typed.period)));
      tried.add(key);
      const rank = rankOf(outcomes.get(key));
      if (!best || isBefore(rank, best.rank)) best = { service, rank };
      yield;
    }
    return best;
  }

  const top = (headways?.length ?? typed.vehicles) - 1;
  const isOpen = (service) => service.every((option) => option >= 0 && option <= top);
  const own = ({ frequency, vehicles }, line) =>
    headways ? options.firstReaching(line, frequency) : vehicles - 1;
  const equal = (_, line) =>
    options.lastWithin(line, Math.floor(typed.vehicles / typed.lines.length));
  const found = [];
  for (const start of [own, equal]) {
    let here = typed.lines.map(start).map((option) => Math.max(0, Math.min(option, top)));
    let stride = headways ? 1 : 1 + Math.floor(top / 8);
    while (stride && tried.size < MOST_TRIED) {
      const { service } = yield* bestOf([here, ...neighbours(here, stride).filter(isOpen)]);
      if (service === here) stride = Math.floor(stride / 2);
      here = service;
    }
    found.push(here);
  }
  const [best, asTyped] = [yield* bestOf(found), rankOf(outcomeOf(typed))];
  // Its frequencies may lie between whole vehicles'. It does not count if it states too few.
  const counts = !headways && sum(typed.lines.map(({ needed }) => needed)) <= typed.vehicles;
  const stands = counts && !isBefore(best.rank, asTyped);
  const [further, breach] = stands ? asTyped : best.rank;
  const lines = stands ? typed.lines : options.written(best.service);
  return { lines, fits: !further && !breach };
}
