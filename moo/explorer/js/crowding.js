// The iteration that finds the equilibrium of `crowding`. With crowding-flows.js and
// crowding-loading.js, it is the twin of problems/models/crowding_sweeps.py, step for step: an
// equilibrium need not be unique, so another iteration could end at other figures.
//
// A sweep loads the riders by their shares, works out the times that they cause, and moves each
// share a step towards the better choice.

import { layOut, retime } from "./crowding-flows.js";
import { loadRiders } from "./crowding-loading.js";
import { data, settings, stations } from "./data.js";

const INDIFFERENT = 1e-12; // As under `strategies`.
const [FIRST_STEP, GROWTH, CUT] = [0.6, 1.2, 0.5];
const ALL_THE_WAY = 1;
const count = stations.length;
const penalty = settings.transfer_penalty_min / 60;

// Hours to a destination. Dropping the lines that are slower than the mean ends at the optimal set.
function bestWait({ onward, lineOf, clock, felt }, first, end, to) {
  let hours = Infinity;
  for (let round = first; round < end; round++) {
    let weighted = settings.wait_factor;
    let together = 0;
    for (let call = first; call < end; call++) {
      const via = onward[lineOf[call] * count + to] - clock[call];
      if (via > hours || via === Infinity) continue;
      weighted += felt[call] * via;
      together += felt[call];
    }
    if (!together || weighted / together >= hours) break;
    hours = weighted / together;
  }
  return hours;
}

// Steps a share up or down by at most `most`. A step grows while it keeps its direction.
function nudge(shares, steps, cell, up, most) {
  const sign = up ? 1 : -1;
  if (most === ALL_THE_WAY) {
    shares[cell] = up ? 1 : 0;
    steps[cell] = sign * FIRST_STEP;
    return;
  }
  const last = steps[cell] * sign;
  steps[cell] = Math.min(last * (last > 0 ? GROWTH : -CUT), most) * sign;
  shares[cell] = Math.max(0, Math.min(shares[cell] + steps[cell], 1));
}

// Adds a station's part to travel time, and returns the headways that the flows wait there.
function chooseAt(flows, leg, station, most) {
  const { onward, lineOf, clock, felt, sharedAt, takes, leaves } = flows;
  const [first, end] = [leg.firstCall[station], leg.firstCall[station + 1]];
  const moves = most === ALL_THE_WAY || end - first > 1; // One line leaves no choice.
  const { rideTie } = data.constants;
  let [travelTime, waits] = [0, 0];
  for (let to = station; to < count; to++) {
    const pair = station * count + to;
    const hours = bestWait(flows, first, end, to);
    leg.hours[pair] = hours;
    if (leg.riders[pair] > 0) travelTime += hours * leg.riders[pair];
    const afterLeaving = to === station ? 0 : hours + penalty;
    let wait = 0;
    for (let call = first; call < end; call++) {
      const cell = flows.cell[call] + to;
      const best = onward[lineOf[call] * count + to];
      const changing = afterLeaving + clock[call];
      onward[lineOf[call] * count + to] = Math.min(best, changing);
      wait = Math.max(wait, takes[cell] * (sharedAt[call] / felt[call]));
      if (!moves) continue;
      nudge(takes, flows.takeSteps, cell, best - clock[call] < hours - INDIFFERENT, most);
      nudge(leaves, flows.leaveSteps, cell, changing < best - rideTie, most);
    }
    waits += wait * leg.waits[pair];
  }
  flows.travelTime += travelTime;
  return waits;
}

// The travel time of everyone's best strategy at the present times, and the flows' gap.
function choose(flows, most) {
  let waits = 0;
  flows.travelTime = 0;
  for (const leg of flows.legs) {
    flows.onward.fill(Infinity);
    for (let station = count - 1; station >= 0; station--) {
      waits += chooseAt(flows, leg, station, most);
    }
  }
  const spent = flows.riding + penalty * flows.changes + settings.wait_factor * waits;
  flows.gap = flows.travelTime ? spent / flows.travelTime - 1 : 0;
  flows.history.push(flows.travelTime);
}

// Empty vehicles, with everyone on their best strategy for those. If the lines strand any, the
// travel time is endless, and no sweep may follow.
export function emptyFlows(lines, demand, crowding, growth = 1) {
  const flows = layOut(lines, demand, crowding, growth);
  retime(flows);
  choose(flows, ALL_THE_WAY);
  return flows;
}

// Makes one sweep, and returns whether another is needed.
// A gap just under the threshold can hide an error of 0.1%, so early sweeps ask for a fifth of it.
// And endless waits for a vehicle that is overfull for a while can hide any gap.
export function sweep(flows) {
  const { settledGap, settledTime, mostSweeps, overfullSweeps } = data.crowding.thresholds;
  const sweeps = ++flows.sweeps;
  loadRiders(flows);
  choose(flows, 4 / (sweeps + 7));
  const moved = Math.abs(flows.travelTime - flows.history[sweeps >> 1]);
  const wanted = settledGap * Math.min(1, Math.max(0.2, sweeps / 150));
  const overfull = flows.peak > flows.crowding.capacity && sweeps < overfullSweeps;
  flows.settled = !overfull && flows.gap < wanted && moved <= settledTime * flows.travelTime;
  return !flows.settled && sweeps < mostSweeps;
}
