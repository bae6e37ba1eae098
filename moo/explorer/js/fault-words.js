// What a plan breaks, with its lines' labels and its stations' names.

import { data, isDay, lineLabel, settings, stations, sum, vehicle } from "./data.js";
import { rateText, stationsText } from "./line-words.js";
import { patternOf } from "./patterns.js";
import { wholeDay } from "./periods.js";
import { amountText, buses, counted, figure, listed, loadText } from "./words.js";

const MOST_NAMED = 4; // Lines that have the same kind of fault.

const label = ({ at }) => lineLabel(at);
const between = ([origin, to]) => `from ${stations[origin]}\u200e to ${stations[to]}\u200e`;

// The busiest of them stands for the rest.
function tripsText({ pairs, period: { demand } }) {
  const riders = ([origin, to]) => demand[origin][to];
  const busiest = pairs.reduce((most, pair) => (riders(pair) > riders(most) ? pair : most));
  const others = pairs.length > 1 ? `, nor for ${counted(pairs.length - 1, "other trip")}` : "";
  return between(busiest) + others;
}

function strandedText(fault) {
  const { pairs, period } = fault;
  const riders = sum(pairs.map(([origin, to]) => period.demand[origin][to]));
  // Another period has other riders.
  const count = isDay ? "" : `${figure(riders, riders < 10 ? 1 : 0)} riders an hour are stranded: `;
  return `${count}${count ? "there" : "There"} is no way to go ${tripsText(fault)}`;
}

function loadWords({ hour: { lines, peakLoad } }) {
  const fullest = lines.find(({ loads }) => loads.flat().includes(peakLoad));
  const riders = `${loadText(peakLoad)} riders on a ${vehicle.one}`;
  return `${label(fullest)} would have ${riders}, and the limit is ${data.loadLimit.most}`;
}

const WORDS = {
  idle: () => "No line runs",
  lines: ({ count }) => `It has ${count} lines, and the limit is ${settings.max_lines}`,
  fleet: ({ vehicles }) => `It needs ${buses(vehicles)}, and the fleet is ${settings.fleet}`,
  turning: ({ line, verb, at }) =>
    `${label(line)} cannot ${verb} at ${stations[at]}\u200e, where ${vehicle.many} may not turn that way`,
  oneWay: ({ line }) => `${label(line)} runs one way, and a plan's lines must come back`,
  directions: ({ line }) =>
    `${label(line)} makes other stops on its way back, which is not allowed`,
  frequency: ({ line, least }) =>
    `${label(line)} runs only ${Number((Math.floor(100 * line.frequency + 1e-6) / 100).toFixed(2))} times an hour, and must run at least ${least}`,
  headway: ({ line }) =>
    `${label(line)} runs every ${Number((60 / line.frequency).toPrecision(4))} min, which is not one of the allowed headways`,
  stops: ({ line }) =>
    `${label(line)} has only ${Math.max(...line.counts)} stops, and needs ${settings.min_stops}`,
  gap: (fault) => `No line links neighbouring stations ${tripsText(fault)}`,
  direct: (fault) => `There is no direct line ${tripsText(fault)}`,
  stranded: strandedText,
  nested: ({ crossed }) =>
    `${listed(crossed.map(label))} each skip a stop of the other's, and lines must be nested`,
  starved: ({ line }) =>
    `${label(line)} has too few ${vehicle.many}: riders getting on and off would take all of their time`,
  load: loadWords,
  unsettled: () => `The ${vehicle.many} are so full that riders' choices never settle`,
  station: ({ departures, at }) =>
    `${stations[at]}\u200e would have ${rateText(departures)} ${vehicle.many} an hour one way, and can take ${settings.max_station_buses}`,
  km: ({ value, most, whose }) =>
    `It runs ${figure(value, 1)} vehicle-km ${wholeDay.per}, and the limit is ${whose}${figure(most, 1)}`,
  cost: ({ value, most, whose }) =>
    `It costs ${amountText(value)} ${wholeDay.per}, and the limit is ${whose}${amountText(most)}`,
  required: ({ required }) =>
    `It lacks the line that must run, which stops at ${stationsText(patternOf(required).stops[0])}`,
  express: () => `It needs an express line, with ${data.rules.express} stops or fewer`,
  skips: ({ line, at }) => `${label(line)} skips ${stations[at]}\u200e, where every line must stop`,
};

export function faultText(fault) {
  return `${WORDS[fault.kind](fault)}${fault.when ? ` (in ${listed(fault.when)})` : ""}.`;
}

// A sentence for each, but that the first stands for many of its kind.
export function faultsInWords(faults) {
  return [...Map.groupBy(faults, ({ kind }) => kind).values()].flatMap((alike) => {
    if (alike.length <= 2) return alike.map(faultText);
    const [first, ...rest] = alike;
    const lines = [...new Set(rest.flatMap(({ line }) => (line ? label(line) : [])))].filter(
      (other) => other !== label(first.line),
    );
    const when = [...new Set(rest.flatMap((fault) => fault.when ?? []))];
    let more = `It does so in ${counted(rest.length, "more place")}.`;
    if (when.length) more = `That limit is also broken in ${listed(when)}.`;
    if (lines.length) {
      const which = lines.length > MOST_NAMED ? `${lines.length} more lines` : listed(lines);
      more = `That limit is also broken by ${which}.`;
    }
    return `${faultText(first)} ${more}`;
  });
}

// Why an unfinished plan has no travel time.
export function lackText(plan) {
  if (!plan.stranded) return `its ${vehicle.many} cannot carry its riders`;
  const riders = figure(plan.stranded, plan.stranded < 10 ? 1 : 0);
  return `${riders} riders ${wholeDay.per} have no way to go`;
}

// A line that states both its vehicles and its frequency keeps both, whatever its stops.
export function countingText({ operated }) {
  const [needed, counted] = ["needed", "vehicles"].map((name) =>
    (operated?.hours ?? []).map(({ lines }) => sum(lines.map((line) => line[name]))),
  );
  const short = needed.map((count, at) => count - counted[at]);
  const at = short.indexOf(Math.max(...short));
  if (!(short[at] > 0)) return "";
  const { name } = operated.hours[at].period;
  return `At its stated frequencies it needs ${needed[at]} ${vehicle.many}${name ? ` in ${name}` : ""}, not the ${counted[at]} counted.`;
}
