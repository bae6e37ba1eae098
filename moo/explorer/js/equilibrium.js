// What the iteration of `crowding` ends at, by line and station. The twin of `equilibrium` in
// problems/models/crowding.py.

import { emptyFlows, sweep } from "./crowding.js";
import { stationAt } from "./crowding-flows.js";
import { data, settings, stations } from "./data.js";
import { WAYS } from "./patterns.js";

const count = stations.length;

// Whether a line's riders take all of its vehicles' time to get on and off.
function isStarved({ lines, boarding }, at) {
  const { vehicles } = lines[at];
  return vehicles > 0 && boarding[at] >= vehicles * (1 - data.crowding.thresholds.leastRunning);
}

// Whether finished flows are no equilibrium that could run.
export function breaksDown(flows) {
  const { settled, peak, crowding, lines } = flows;
  const starved = lines.some((_, at) => isStarved(flows, at));
  return !settled || starved || peak > crowding.capacity * (1 + data.constants.slack);
}

// The wait that is felt, less the one for the same lines at their full frequencies.
function addedWaitAt(flows, { firstCall, waits }, step) {
  let added = 0;
  for (let to = step + 1; to < count; to++) {
    let [shared, felt, full] = [0, 0, 0];
    for (let call = firstCall[step]; call < firstCall[step + 1]; call++) {
      const taken = flows.taken[flows.cell[call] + to];
      shared += taken * flows.sharedAt[call];
      felt += taken * flows.felt[call];
      full += taken * flows.frequency[flows.lineOf[call]];
    }
    const waiting = waits[step * count + to] * shared;
    if (waiting > 0) added += waiting / felt - waiting / full;
  }
  return settings.wait_factor * added;
}

function minutesOf({ legs }) {
  return stations.map((_, origin) =>
    stations.map((_, to) => {
      const way = Number(to < origin);
      const hours = legs[way].hours[stationAt(way, origin) * count + stationAt(way, to)];
      return hours < Infinity ? 60 * hours : null;
    }),
  );
}

// One line's riders an hour by segment, and its hours at each station, or null where it passes.
function alongLine(flows, at, way, dwell) {
  const [{ firstCall }, { first, last }] = [flows.legs[way], flows.lines[at]];
  const [flow, stopTime] = [stations.slice(1).map(() => 0), stations.map(() => null)];
  let aboard = 0;
  for (let step = 0; step < count; step++) {
    const station = stationAt(way, step);
    const call = flows.lineOf.indexOf(at, firstCall[step]);
    if (call >= 0 && call < firstCall[step + 1]) {
      aboard = flows.stay[call] + flows.board[call];
      stopTime[station] = dwell[station] + flows.stopTime[call];
    }
    if (first <= station - way && station - way < last) flow[station - way] = aboard;
  }
  return { flow, stopTime };
}

// `lines` are by each line's `at`, with the hours by which riders have `slowed` its cycle.
// `addedWait` is in passenger-hours an hour. It, `flow` and `stopTime` are by direction.
// Stranded riders are left out. It yields after each sweep.
export function* equilibriumOf(lines, { demand, timing }, crowding) {
  let flows = emptyFlows(lines, demand, crowding);
  if (flows.travelTime === Infinity) {
    const minutes = minutesOf(flows);
    const carried = demand.map((row, origin) =>
      row.map((riders, to) => (minutes[origin][to] === null ? 0 : riders)),
    );
    flows = emptyFlows(lines, carried, crowding);
  }
  while (sweep(flows)) yield;
  const described = (line, at) => {
    const ways = WAYS.map((way) => alongLine(flows, at, way, timing.dwell));
    const [flow, stopTime] = [ways.map((own) => own.flow), ways.map((own) => own.stopTime)];
    const [frequency, starved] = [flows.frequency[at], isStarved(flows, at)];
    return [
      line.at,
      { frequency, starved, slowed: flows.boarding[at] / frequency, flow, stopTime },
    ];
  };
  return {
    lines: new Map(lines.map(described)),
    minutes: minutesOf(flows),
    addedWait: flows.legs.map((leg, way) =>
      stations.map((_, station) => addedWaitAt(flows, leg, stationAt(way, station))),
    ),
    gap: Math.max(0, flows.gap), // Rounding may leave it a hair below.
    sweeps: flows.sweeps,
    breaksDown: breaksDown(flows),
  };
}
