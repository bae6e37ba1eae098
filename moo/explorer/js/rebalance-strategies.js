// What riders make of many services of one line set, under `strategies`.
//
// Riders choose only where two lines stop. Between two such stations, all the stops that one line
// has to itself act as one, give or take a fixed ride. Either is a place, and trips are summed by
// pair of places. A call is a line's stop at a place.

import { legOf } from "./assignment.js";
import { data, stations, sum } from "./data.js";
import { WAYS } from "./patterns.js";
import { lossOf } from "./rebalance-judge.js";
import { chooseFor, layOutCalls, loadFor } from "./strategies.js";

// In order of travel. A place has its `lines`, and its `steps` along the direction.
function placesOf({ lines }) {
  const [places, alone] = [[], new Map()];
  for (const step of stations.keys()) {
    const here = lines.flatMap(({ stops }, line) => (stops[step] ? line : []));
    if (here.length > 1) alone.clear();
    if (alone.has(here[0])) alone.get(here[0]).steps.push(step);
    else if (here.length) places.push({ lines: here, steps: [step] });
    if (here.length === 1 && !alone.has(here[0])) alone.set(here[0], places.at(-1));
  }
  return places;
}

// The most by which a line's load rises over the stops that it has to itself.
function surgeOf({ steps }, { demand }) {
  let [gained, most] = [0, 0];
  for (const step of steps) {
    gained += sum(
      stations.map((_, other) =>
        other > step ? demand(step, other) : -demand(other, step) * (other < step),
      ),
    );
    most = Math.max(most, gained);
  }
  return most;
}

// `trips` and `relative` weigh the hours between two places, for travel time and for deviation.
// `fixed` has the part of both that no service changes.
function summed(leg, fixed) {
  const places = placesOf(leg);
  const size = places.length;
  const [trips, relative] = [0, 1].map(() => new Float64Array(size * size));
  const stops = places.flatMap(({ lines: [line], steps }, place) => {
    const { clock } = leg.lines[line];
    return steps.map((step) => ({ step, place, beyond: clock[step] - clock[steps[0]] }));
  });
  for (const origin of stops) {
    for (const to of stops) {
      const riders = origin.step < to.step && leg.demand(origin.step, to.step);
      if (!riders) continue;
      const weight = leg.relative(origin.step, to.step);
      trips[to.place * size + origin.place] += riders;
      relative[to.place * size + origin.place] += weight;
      fixed.travelTime += riders * (to.beyond - origin.beyond);
      fixed.deviation += weight * (to.beyond - origin.beyond);
    }
  }
  const surges = places.map((place) =>
    data.loadLimit.most && place.lines.length === 1 ? surgeOf(place, leg) : 0,
  );
  return { calls: layOutCalls(leg, places), places, trips, relative, surges };
}

function addFigures({ calls, trips, relative }, frequency, figures) {
  const { size, hours, firstCall, lineOf, wait } = calls;
  let [travelTime, deviation] = [0, 0];
  for (let to = 0; to < size; to++) {
    chooseFor(calls, to, frequency);
    hours[to] = wait / frequency[lineOf[firstCall[to]]]; // For trips within the place.
    for (let origin = 0, pair = to * size; origin <= to; origin++, pair++) {
      if (trips[pair] === 0) continue;
      travelTime += trips[pair] * hours[origin];
      deviation += relative[pair] * hours[origin];
    }
  }
  figures.travelTime += travelTime;
  figures.deviation += deviation;
}

function peakLoadOf({ calls, places, trips, surges }, frequency) {
  const { size, flow } = calls;
  flow.fill(0);
  for (let to = 1; to < size; to++) {
    chooseFor(calls, to, frequency);
    loadFor(calls, to, frequency, trips, to * size);
  }
  const aboard = new Float64Array(frequency.length);
  let [peak, call] = [0, 0];
  for (let place = 0; place < size; place++) {
    for (const line of places[place].lines) {
      peak = Math.max(peak, Math.max(aboard[line] + surges[place], flow[call]) / frequency[line]);
      aboard[line] = flow[call++];
    }
  }
  return peak;
}

// Frequencies are by line. `leastLoss` is no more than the riders' part of the loss at any from
// `low` to `high`, and `work` has the nominal nanoseconds that each answer takes.
export function* strategiesRiders({ lines, period }) {
  const [legs, fixed] = [[], { travelTime: 0, deviation: 0 }];
  for (const way of WAYS) {
    yield;
    legs.push(summed(legOf(lines, period, way), fixed));
  }
  const figures = (frequency) => {
    const found = { ...fixed };
    for (const leg of legs) addFigures(leg, frequency, found);
    return found;
  };
  const work = 100 + 6 * sum(legs.map(({ calls }) => calls.size * calls.lineOf.length));
  return {
    figures,
    peakLoad: (frequency) => Math.max(...legs.map((leg) => peakLoadOf(leg, frequency))),
    // More departures never make a trip slower.
    leastLoss: (_, high, prices) => lossOf(prices, figures(high), 0),
    work: { figures: work, bound: work, load: 2 * work },
  };
}
