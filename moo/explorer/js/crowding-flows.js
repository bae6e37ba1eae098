// What the iteration of crowding.js works on, and the times that its flows cause.
//
// A call is one line's stop at one station, in one direction. Calls are numbered by direction,
// station and line, with stations in order of travel. A cell is a call and a destination, and its
// place is `cell[call] + to`. It holds the share of those riders who would take the line there, and
// the share of those aboard who would leave it.

import { data, stations, sum } from "./data.js";
import { WAYS } from "./patterns.js";

const LONGEST_STOP = 1e6; // Hours. It keeps every trip reachable, whatever the settings.
const count = stations.length;

const floats = (length) => new Float64Array(length);

// The station that is so many steps along a direction.
export function stationAt(way, step) {
  return way ? count - 1 - step : step;
}

// A leg's tables are by station and destination. `waits` are the riders who wait, over the
// frequency that they feel.
function legOf(way, demand, growth) {
  const riders = floats(count * count);
  for (let step = 0; step < count; step++) {
    const row = demand[stationAt(way, step)];
    for (let to = step + 1; to < count; to++) {
      riders[step * count + to] = growth * row[stationAt(way, to)];
    }
  }
  const firstCall = new Int32Array(count + 1);
  return { riders, firstCall, hours: floats(count * count), waits: floats(count * count) };
}

// Each of `lines` has its `stops`, its `clocks` and `emptyCycle` without riders, and either
// `vehicles`, which riders slow, or a `frequency`, which it keeps. `growth` multiplies the demand.
export function layOut(lines, demand, crowding, growth) {
  const legs = WAYS.map((way) => legOf(way, demand, growth));
  const [lineOf, cell, emptyClock] = [[], [], []];
  let cells = 0;
  legs.forEach(({ firstCall }, way) => {
    for (let step = 0; step < count; step++) {
      firstCall[step] = lineOf.length;
      lines.forEach(({ stops, clocks }, line) => {
        if (!stops[way][stationAt(way, step)]) return;
        lineOf.push(line);
        cell.push(cells - step);
        emptyClock.push(clocks[way][step]);
        cells += count - step;
      });
    }
    firstCall[count] = lineOf.length;
  });
  const calls = lineOf.length;
  return {
    lines,
    legs,
    crowding,
    trips: sum(legs.map(({ riders }) => sum(riders))),
    // By call. Riders an hour get on, get off or `stay` aboard. They were shared out at `sharedAt`,
    // which is the `felt` frequency that they cause, or near it, and add `stopTime` to the stop.
    lineOf: Int32Array.from(lineOf),
    cell: Int32Array.from(cell),
    emptyClock: Float64Array.from(emptyClock),
    clock: floats(calls),
    board: floats(calls),
    alight: floats(calls),
    stay: floats(calls),
    felt: floats(calls),
    sharedAt: floats(calls),
    stopTime: floats(calls),
    // By cell. A step has the sign of its direction. `taken` is what the flows were loaded by.
    takes: floats(cells),
    takeSteps: floats(cells),
    taken: floats(cells),
    leaves: floats(cells),
    leaveSteps: floats(cells),
    // By line. `boarding` is the hours an hour that its riders take to get on and off.
    frequency: Float64Array.from(lines, (line) => line.frequency),
    boarding: floats(lines.length),
    // Scratch, by line and destination: its clock on arrival, at best; or the riders aboard.
    onward: floats(lines.length * count),
    // Scratch, by line.
    total: floats(lines.length),
    error: floats(lines.length),
    slope: floats(lines.length),
    movable: floats(lines.length),
    // Of the whole. `history` is of travel time, by sweep.
    riding: 0,
    changes: 0,
    peak: 0,
    travelTime: 0,
    gap: 0,
    history: [],
    sweeps: 0,
    settled: false,
  };
}

export function power(share, exponent) {
  return exponent === 4 ? share * share * (share * share) : share ** exponent;
}

// The frequencies, felt frequencies and clocks that the flows cause.
export function retime(flows) {
  const { lineOf, board, alight, stay, clock, stopTime, frequency, boarding, total } = flows;
  const [{ crowding }, { leastRunning, leastFelt }] = [flows, data.crowding.thresholds];
  boarding.fill(0);
  for (let call = 0; call < lineOf.length; call++) {
    stopTime[call] = crowding.boarding * board[call] + crowding.alighting * alight[call];
    boarding[lineOf[call]] += stopTime[call];
  }
  flows.lines.forEach(({ vehicles, emptyCycle }, line) => {
    if (!vehicles) return;
    frequency[line] = Math.max(vehicles - boarding[line], leastRunning * vehicles) / emptyCycle;
  });
  let [riding, peak, boarded] = [0, 0, 0];
  for (const { firstCall } of flows.legs) {
    total.fill(0);
    for (let call = firstCall[0]; call < firstCall[count]; call++) {
      const line = lineOf[call];
      clock[call] = flows.emptyClock[call] + total[line];
      stopTime[call] = Math.min(stopTime[call] / frequency[line], LONGEST_STOP);
      total[line] += stopTime[call];
      const room = frequency[line] * crowding.capacity - stay[call];
      const used = board[call] < room ? board[call] / room : 1;
      flows.felt[call] = frequency[line] * Math.max(1 - power(used, crowding.exponent), leastFelt);
      riding += (alight[call] - board[call]) * clock[call];
      boarded += board[call];
      peak = Math.max(peak, (stay[call] + board[call]) / frequency[line]);
    }
  }
  Object.assign(flows, { riding, peak, changes: boarded - flows.trips });
}
