// The amendments that can be made to written lines. Each gives the new `lines`, or a `refusal`.
//
// Lines keep their `row` while they are edited, so that none moves under the pointer. Their `at`,
// and so their labels, follow the canonical order of the commands and exports.

import { data, lineLabel, stations, vehicle } from "./data.js";
import { inOrder, isAmount, patternText, withHeadway, withVehicles } from "./notation.js";
import { patternFrom, WAYS } from "./patterns.js";
import { periods } from "./periods.js";
import { cycleOf, vehiclesFor } from "./timing.js";

const { slack } = data.constants;

export function inRows(lines) {
  return inOrder(lines.map((line, row) => ({ ...line, row }))).sort((a, b) => a.row - b.row);
}

function replaced(lines, line, changes) {
  return { lines: inRows(lines.with(line.row, { ...line, ...changes })) };
}

// Both directions of a line must have the same ends.
function withStops(lines, line, stops) {
  const served = stations.flatMap((_, at) => (stops[0][at] || stops[1][at] ? at : []));
  if (served.length < 2) return { refusal: "A line needs two stops. Remove the line instead." };
  const isEnd = (at) => at === served[0] || at === served.at(-1);
  const pattern = patternFrom(
    WAYS.map((way) => stops[way].map((stop, at) => stop || (isEnd(at) && line.ways.includes(way)))),
  );
  const twin = lines.find((other) => other !== line && patternText(other) === patternText(pattern));
  if (!twin) return replaced(lines, line, pattern);
  const [own, other] = [line, twin].map(({ at }) => lineLabel(at));
  return { refusal: `${own} would be the same line as ${other}. Remove one of them instead.` };
}

// In one direction, or in all that the line runs if `way` is null. An end changes in both.
export function withStop(lines, line, station, stopping, way = null) {
  const inside = line.first < station && station < line.last;
  const changes = (own) => line.ways.includes(own) && (way === null || own === way || !inside);
  const stops = WAYS.map((own) =>
    changes(own) ? line.stops[own].with(station, stopping) : line.stops[own],
  );
  return withStops(lines, line, stops);
}

// A direction that skips no station still skips none once it is longer.
export function withEnds(lines, line, first, last) {
  const stops = WAYS.map((way) => {
    const local = line.counts[way] === line.last - line.first + 1;
    return stations.map((_, at) => {
      if (!line.ways.includes(way) || at < first || at > last) return false;
      return local || at === first || at === last || line.stops[way][at];
    });
  });
  return withStops(lines, line, stops);
}

// A one-way line returns by the same stops.
export function withWayBack(lines, line) {
  const stops = line.stops[line.ways[0]];
  const back = { ...line, ways: WAYS };
  return withStops(lines.with(line.row, back), back, [stops, stops]);
}

function leastService(pattern, period) {
  const least = Math.max(period.minFrequency, 1);
  const { headways } = data.rules;
  if (!headways) return withVehicles(vehiclesFor(least, cycleOf(pattern, period)));
  return withHeadway(headways.findLast((each) => 60 / each >= least * (1 - slack)) ?? headways[0]);
}

// From end to end with the least service that is allowed: non-stop, unless a line is that already.
export function withNewLine(lines) {
  const taken = lines.map(patternText);
  const pattern = stations
    .map((_, extra) => stations.map((_, at) => [0, extra, stations.length - 1].includes(at)))
    .map((stops) => patternFrom([stops, stops]))
    .find((each) => !taken.includes(patternText(each)));
  if (!pattern) return { refusal: "There is no room for another line. Change one of these first." };
  const services = periods.map((period) => leastService(pattern, period));
  return { lines: inRows([...lines, { ...pattern, services }]) };
}

export function withoutLine(lines, line) {
  if (lines.length === 1) return { refusal: "A plan needs a line. Add another first." };
  return { lines: inRows(lines.toSpliced(line.row, 1)) };
}

// A headway that was worked out, not typed or listed, is rounded up, so it takes no more vehicles.
function tidied(minutes) {
  const asGiven = data.rules.steps.includes(minutes) || Number(minutes.toFixed(9)) === minutes;
  return asGiven ? minutes : Math.ceil(100 * minutes - 1e-6) / 100;
}

// The two ways to state a service. `of` is its amount, given the line's cycle in hours, and 0 stands
// for not running.
export const MEASURES = {
  vehicles: {
    stated: withVehicles,
    of: ({ vehicles, frequency }, cycle) => vehicles || vehiclesFor(frequency, cycle),
    wanted: `a whole number of ${vehicle.many} above 0`,
    isSound: (amount) => Number.isInteger(amount) && isAmount(amount),
    stepped: (amount, step) => Math.max(0, amount + step),
  },
  headway: {
    stated: (minutes) => withHeadway(tidied(minutes)),
    of: ({ vehicles, frequency, headway }, cycle) =>
      headway || (frequency ? 60 / frequency : (60 * cycle) / vehicles),
    wanted: "a number of minutes above 0",
    isSound: (amount) => isAmount(amount) && isAmount(60 / amount),
    stepped(amount, step) {
      const [{ steps }, now] = [data.rules, amount || Infinity];
      if (step > 0) return steps.find((each) => each > now * (1 + slack)) ?? 0;
      return steps.findLast((each) => each < now * (1 - slack)) ?? amount;
    },
  },
};

// A line states its service in one way all day, so `amounts` has every period's.
export function withService(lines, line, measure, amounts) {
  const { stated, wanted, isSound } = MEASURES[measure];
  if (!amounts.every((amount) => amount === 0 || isSound(amount)))
    return { refusal: `That is not applied: give ${wanted}.` };
  if (!amounts.some(Boolean))
    return { refusal: `${lineLabel(line.at)} would never run. Remove the line instead.` };
  return replaced(lines, line, { services: amounts.map((each) => (each ? stated(each) : null)) });
}
