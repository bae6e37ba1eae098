// The best service for a period's lines. The twin of problems/search/rebalance.py.
//
// Climbs find a good service. Then every other is tried or ruled out, as far as the work allows.
// Work is in nominal nanoseconds, so that the answer is the same on every machine.

import { data, sum } from "./data.js";
import { judgeOf, lossOf, ROUNDING, winner } from "./rebalance-judge.js";
import { optionsOf } from "./rebalance-options.js";

const { scoreTie } = data.constants;
const SIFTING = 100; // The work of holding one line's service against the limits.
const STEP_WORK = 100_000; // Between two pauses.
const STARTING_SHARE = 0.25; // No climb begins after this share of the work.
// Among more services than these a proof is a long shot, which gets a small share of the work.
const [MOST_SERVICES, LONG_SHOT_SHARE] = [1e11, 0.25];

// The ratings of the services offered so far whose `breach` and `loss` tie for best.
function noLeaders() {
  return { ratings: [], breach: Infinity, loss: Infinity };
}

function add(best, rating) {
  const { breach, loss } = rating;
  if (breach < best.breach) Object.assign(best, noLeaders(), { breach });
  if (breach > best.breach || loss > best.loss + scoreTie) return;
  if (loss < best.loss) {
    best.loss = loss;
    best.ratings = best.ratings.filter((other) => other.loss <= loss + scoreTie);
  }
  best.ratings.push(rating);
}

function vehiclesOf({ options }, service) {
  let vehicles = 0;
  for (let line = 0; line < service.length; line++)
    vehicles += options.vehicles(line, service[line]);
  return vehicles;
}

function frequenciesOf({ options }, service, into) {
  for (let line = 0; line < service.length; line++)
    into[line] = options.frequency(line, service[line]);
  return into;
}

// Null if it cannot be as good as the `best`. Loads cost far more than a score, so they come last.
function rate(search, best, vehicles, frequency, service) {
  const { judge, riders, prices } = search;
  search.work += SIFTING * service.length;
  const least = judge.breach(vehicles, frequency, frequency, judge.leastLoad(frequency));
  if (least > best.breach) return null;
  search.work += riders.work.figures;
  const figures = riders.figures(frequency);
  const loss = lossOf(prices, figures, vehicles);
  if (least === best.breach && loss > best.loss + scoreTie) return null;
  if (!data.loadLimit.most) return { breach: least, loss, vehicles, ...figures, service };
  search.work += riders.work.load;
  const breach = judge.breach(vehicles, frequency, frequency, riders.peakLoad(frequency));
  return { breach, loss, vehicles, ...figures, service };
}

function offer(search, best, service) {
  const vehicles = vehiclesOf(search, service);
  if (vehicles > search.options.mostVehicles) return;
  const rating = rate(search, best, vehicles, frequenciesOf(search, service, search.low), service);
  if (rating) add(best, rating);
}

function isDueAPause(search) {
  if (search.work < search.pause) return false;
  search.pause = search.work + STEP_WORK;
  return true;
}

// Each line's last option, if it takes all the vehicles that `low` leaves.
function highest(search, low) {
  const { vehicles, lastWithin, mostVehicles } = search.options;
  const spare = mostVehicles - vehiclesOf(search, low);
  return low.map((option, line) => lastWithin(line, vehicles(line, option) + spare));
}

// The typed service or one near it, equal vehicles, and each line with all that are spare.
function startsOf({ lines }, { fewest, lastWithin, firstReaching, mostVehicles }) {
  const spare = mostVehicles - sum(fewest);
  const given = (more) => fewest.map((own, line) => lastWithin(line, own + more(line)));
  const nearest = ({ vehicles, frequency }, line) =>
    Math.min(lastWithin(line, Math.max(fewest[line], vehicles)), firstReaching(line, frequency));
  return [
    lines.map(nearest),
    given(() => Math.floor(spare / lines.length)),
    ...lines.map((_, favoured) => given((line) => (line === favoured ? spare : 0))),
  ];
}

// Steps for each of so many lines: one of them up or down, alone or against another.
function* movesOf(line, count) {
  const move = (own, other, theirs) =>
    Array.from({ length: count }, (_, at) => (at === line ? own : at === other ? theirs : 0));
  yield* [move(1), move(-1)];
  for (let other = 0; other < count; other++) {
    if (other !== line) yield* [move(1, other, -1), move(2, other, -1), move(1, other, -2)];
  }
}

// In strides that halve down to one.
function* climb(search, start) {
  const [best, top] = [
    noLeaders(),
    highest(
      search,
      start.map(() => 0),
    ),
  ];
  offer(search, best, start);
  let [stride, line, idle] = [Math.max(1, Math.floor(Math.max(...top) / 4)), 0, 0];
  while (stride && best.ratings.length && search.work < search.mostWork) {
    const [{ breach, loss }, here] = [best, winner(best.ratings).service];
    for (const move of movesOf(line, start.length)) {
      const moved = (option, at) => Math.max(0, Math.min(option + stride * move[at], top[at]));
      offer(search, best, here.map(moved));
      search.work += 10 * SIFTING;
      if (isDueAPause(search)) yield;
    }
    idle = best.breach < breach || best.loss < loss ? 0 : idle + 1;
    line = (line + 1) % start.length;
    if (idle === start.length) [stride, idle] = [Math.floor(stride / 2), 0];
  }
  return best.ratings;
}

// Whether the services from `low` to `high` may hold one as good as the best.
function isPromising(search, best, low, high) {
  const { judge, riders, prices } = search;
  const vehicles = vehiclesOf(search, low);
  const least = frequenciesOf(search, low, search.low);
  const most = frequenciesOf(search, high, search.high);
  search.work += SIFTING * low.length;
  const breach = judge.breach(vehicles, least, most, judge.leastLoad(most));
  if (breach !== best.breach) return breach < best.breach;
  search.work += riders.work.bound;
  const loss = riders.leastLoss(least, most, prices) * (1 - ROUNDING) + prices[2] * vehicles;
  return loss <= best.loss + scoreTie;
}

// About how many services there are from `low` to `high`.
function countOf(search, low, high) {
  const spare = search.options.mostVehicles - vehiclesOf(search, low);
  const product = (factor) => low.reduce((count, _, line) => count * factor(line), 1);
  return Math.min(
    product((line) => high[line] - low[line] + 1),
    product((line) => spare / (line + 1) + 1),
  );
}

// Branch and bound over boxes, each a range of options for every line. True if it finishes.
function* tryTheRest(search, best, { lines, period }) {
  const { vehicles, firstReaching, mostVehicles } = search.options;
  const thinnest = lines.map((_, line) =>
    best.breach ? 0 : firstReaching(line, period.minFrequency),
  );
  const waiting = [[thinnest, highest(search, thinnest)]];
  const isLongShot = countOf(search, ...waiting[0]) > MOST_SERVICES;
  while (waiting.length && search.work < search.mostWork * (isLongShot ? LONG_SHOT_SHARE : 1)) {
    if (isDueAPause(search)) yield;
    const [low, wanted] = waiting.pop();
    if (vehiclesOf(search, low) > mostVehicles) continue;
    const high = highest(search, low);
    let [widest, width] = [-1, -1];
    for (let line = 0; line < low.length; line++) {
      high[line] = Math.min(high[line], wanted[line]);
      const own = vehicles(line, high[line]) - vehicles(line, low[line]);
      if (high[line] > low[line] && own > width) [widest, width] = [line, own];
    }
    if (widest < 0) offer(search, best, low);
    else if (isPromising(search, best, low, high)) {
      const middle = Math.floor((low[widest] + high[widest]) / 2);
      waiting.push([low, high.with(widest, middle)], [low.with(widest, middle + 1), high]);
    }
  }
  return !waiting.length;
}

// The typed service's rating, if it wins: its frequencies may lie between whole vehicles'.
// It does not count if it states fewer vehicles than it needs.
function asTyped(search, { lines, period, vehicles }, found) {
  if (data.rules.headways || sum(lines.map(({ needed }) => needed)) > vehicles) return null;
  if (!lines.some(({ services }) => services[period.at].frequency)) return null;
  const given = Float64Array.from(lines, ({ frequency }) => frequency);
  const own = rate(search, noLeaders(), vehicles, given, [1]);
  return winner([{ ...found, service: [0] }, own]) === own ? own : null;
}

// Where no service `fits`, the `lines` have the one that breaks the limits least. `riders` measure
// the services of the `typed` hour's lines, and `work` is how much of `mostWork` that took.
export function* searched(typed, riders, { prices, limits, mostWork }) {
  const [options, judge, best] = [optionsOf(typed), judgeOf(typed, limits), noLeaders()];
  const [low, high] = [0, 1].map(() => new Float64Array(typed.lines.length));
  const search = { options, judge, riders, prices, low, high, mostWork, work: 0, pause: 0 };
  for (const start of startsOf(typed, options)) {
    if (best.ratings.length && search.work >= STARTING_SHARE * mostWork) break;
    for (const rating of yield* climb(search, start)) add(best, rating);
  }
  const proven = yield* tryTheRest(search, best, typed);
  const [found, { work }] = [winner(best.ratings), search];
  const own = asTyped(search, typed, found);
  if (own) return { lines: typed.lines, fits: !own.breach, proven, work };
  const fits = !found.breach && options.mostVehicles === typed.vehicles;
  return { lines: options.written(found.service), fits, proven, work };
}
