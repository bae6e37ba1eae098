// The first half of a sweep of crowding.js: new flows, by the present shares.

import { power, retime } from "./crowding-flows.js";
import { data, stations } from "./data.js";

const MOST_PASSES = 8; // In sharing out the riders at one station.
const count = stations.length;

// The frequency of the lines that riders take. Where they take none, it is endless.
function feltTogether({ takes, cell, sharedAt }, first, end, to) {
  let together = 0;
  for (let call = first; call < end; call++) together += takes[cell[call] + to] * sharedAt[call];
  return together > 0 ? together : Infinity;
}

// Whether any call's felt frequency is not the one that its boardings cause. It fills `error`, and
// `slope`, which is how fast that frequency falls with each further rider.
function findErrors(flows, first, end, tolerance) {
  const { lineOf, board, stay, sharedAt, error, slope } = flows;
  const [{ capacity, exponent }, { leastFelt }] = [flows.crowding, data.crowding.thresholds];
  let found = false;
  for (let call = first; call < end; call++) {
    const line = lineOf[call];
    const frequency = flows.frequency[line];
    const places = frequency * capacity;
    const room = Math.max(places - stay[call], 1e-6 * places);
    const used = board[call] / room;
    const lost = power(Math.min(used, 1), exponent);
    let felt = frequency * (1 - lost - exponent * Math.max(used - 1, 0)); // Straight on past full.
    slope[line] = (frequency * exponent * lost) / Math.max(Math.min(board[call], room), 1e-300);
    if (felt < leastFelt * frequency && sharedAt[call] <= 1.0001 * leastFelt * frequency) {
      felt = sharedAt[call];
      slope[line] = 0;
    }
    error[line] = felt - sharedAt[call];
    found ||= Math.abs(error[line]) > tolerance * sharedAt[call];
  }
  return found;
}

// A step of Newton's method towards felt frequencies that cause themselves, unless they do.
// A line's movable riders go to the others in proportion to theirs, which is exact for two lines.
function correct(flows, first, end, tolerance) {
  if (!findErrors(flows, first, end, tolerance)) return false;
  const { lineOf, board, sharedAt, frequency, error, slope, movable } = flows;
  let [riders, squares] = [0, 0];
  for (let call = first; call < end; call++) {
    riders += movable[lineOf[call]];
    squares += movable[lineOf[call]] ** 2;
  }
  if (riders < 1e-9) return false;
  const scale = 1 / Math.max(1 - squares / (riders * riders), 0.25);
  let [errors, felts, worst] = [0, 0, 0];
  for (let call = first; call < end; call++) {
    const line = lineOf[call];
    movable[line] *= scale;
    const weight = movable[line] / (sharedAt[call] + slope[line] * movable[line]);
    errors += weight * error[line];
    felts += weight * sharedAt[call];
  }
  const common = errors / felts; // The share by which all the frequencies move together.
  for (let call = first; call < end; call++) {
    const line = lineOf[call];
    error[line] -= sharedAt[call] * common;
    error[line] /= sharedAt[call] + slope[line] * movable[line];
    const effect = slope[line] / sharedAt[call] + 1 / Math.max(board[call], 1e-300);
    worst = Math.max(worst, Math.abs(error[line]) * movable[line] * effect);
  }
  if (worst < tolerance) return false;
  for (let call = first; call < end; call++) {
    const line = lineOf[call];
    const apart = Math.min(4, Math.max(0.25, 1 + error[line] / Math.max(1, 1 + common)));
    const felt = sharedAt[call] * Math.max(0.25, 1 + common) * apart;
    const least = data.crowding.thresholds.leastFelt * frequency[line];
    sharedAt[call] = Math.min(frequency[line], Math.max(least, felt));
  }
  return true;
}

// Finds the boardings at a station, by the frequencies that those boardings leave riders.
function shareOut(flows, { firstCall, waits }, station, tolerance) {
  const { lineOf, cell, takes, board, sharedAt, movable } = flows;
  const [first, end] = [firstCall[station], firstCall[station + 1]];
  for (let repeats = 0; ; repeats++) {
    for (let call = first; call < end; call++) board[call] = movable[lineOf[call]] = 0;
    for (let to = station + 1; to < count; to++) {
      const waiting = waits[station * count + to];
      if (waiting === 0) continue;
      const headway = 1 / feltTogether(flows, first, end, to);
      for (let call = first; call < end; call++) {
        const share = takes[cell[call] + to] * sharedAt[call] * headway;
        board[call] += waiting * share;
        movable[lineOf[call]] += waiting * share * (1 - share);
      }
    }
    if (end - first < 2 || repeats === MOST_PASSES) return;
    if (!correct(flows, first, end, tolerance)) return;
  }
}

function loadAt(flows, leg, station, tolerance) {
  const { lineOf, cell, takes, leaves, sharedAt, stay, total, onward: aboard } = flows;
  const { firstCall, riders, waits } = leg;
  const [first, end, row] = [firstCall[station], firstCall[station + 1], station * count];
  for (let to = station; to < count; to++) waits[row + to] = riders[row + to];
  for (let call = first; call < end; call++) {
    const own = lineOf[call] * count;
    let alighting = 0;
    for (let to = station; to < count; to++) {
      const leaving = aboard[own + to] * leaves[cell[call] + to];
      aboard[own + to] -= leaving;
      waits[row + to] += leaving;
      alighting += leaving;
    }
    flows.alight[call] = alighting;
    sharedAt[call] = flows.felt[call];
    stay[call] = Math.max(0, total[lineOf[call]] - alighting);
  }
  shareOut(flows, leg, station, tolerance);
  for (let to = station + 1; to < count; to++) {
    const wait = waits[row + to] / feltTogether(flows, first, end, to);
    waits[row + to] = wait;
    for (let call = first; call < end; call++) {
      aboard[lineOf[call] * count + to] += wait * (takes[cell[call] + to] * sharedAt[call]);
    }
  }
  for (let call = first; call < end; call++) total[lineOf[call]] = stay[call] + flows.board[call];
}

export function loadRiders(flows) {
  const tolerance = Math.max(3e-5, 0.2 / 2 ** flows.sweeps);
  for (const leg of flows.legs) {
    flows.total.fill(0);
    flows.onward.fill(0);
    for (let station = 0; station < count; station++) loadAt(flows, leg, station, tolerance);
  }
  flows.taken.set(flows.takes);
  retime(flows);
}
