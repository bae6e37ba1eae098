// Optimal strategies, in one direction. The twin of problems/models/strategies.py.
//
// A call is one line's stop at one place, which is a station unless rebalancing has joined some.

import { data, stations } from "./data.js";

const INDIFFERENT = 1e-12;
const { rideTie } = data.constants;

// The `places` are in order of travel, each with its `lines` and its `steps` along the direction.
export function layOutCalls({ lines, wait, penalty }, places) {
  const [firstCall, lineOf, clock] = [[0], [], []];
  for (const place of places) {
    lineOf.push(...place.lines);
    clock.push(...place.lines.map((line) => lines[line].clock[place.steps[0]]));
    firstCall.push(lineOf.length);
  }
  return {
    size: places.length,
    wait,
    penalty,
    firstCall: Int32Array.from(firstCall),
    lineOf: Int32Array.from(lineOf),
    clock: Float64Array.from(clock),
    // For the destination in hand. By call: the hours that are left for a rider who stays aboard.
    toGo: new Float64Array(lineOf.length),
    // By place: the hours for one who waits there.
    hours: new Float64Array(places.length),
    // Scratch, by line: its clock on arrival, at best; or the riders aboard.
    onward: new Float64Array(lines.length),
    // By call: riders an hour as the line leaves.
    flow: new Float64Array(lineOf.length),
  };
}

// Fills `toGo` and `hours` for the places before `to`.
export function chooseFor(calls, to, frequency) {
  const { firstCall, lineOf, clock, toGo, onward, wait, penalty } = calls;
  for (let line = 0; line < onward.length; line++) onward[line] = Infinity;
  for (let call = firstCall[to]; call < firstCall[to + 1]; call++)
    onward[lineOf[call]] = clock[call];
  for (let place = to - 1; place >= 0; place--) {
    const first = firstCall[place];
    const end = firstCall[place + 1];
    let slowest = 0;
    for (let call = first; call < end; call++) {
      toGo[call] = onward[lineOf[call]] - clock[call];
      if (toGo[call] > slowest && toGo[call] < Infinity) slowest = toGo[call];
    }
    // Dropping the lines that are slower than the mean ends at the optimal set.
    let hours = Infinity;
    for (let most = slowest; ; most = hours) {
      let weighted = wait;
      let together = 0;
      slowest = 0;
      for (let call = first; call < end; call++) {
        if (toGo[call] > most) continue;
        weighted += frequency[lineOf[call]] * toGo[call];
        together += frequency[lineOf[call]];
        if (toGo[call] > slowest) slowest = toGo[call];
      }
      if (together === 0 || weighted / together >= hours) break;
      hours = weighted / together;
      if (slowest <= hours) break;
    }
    calls.hours[place] = hours;
    for (let call = first; call < end; call++) {
      const changing = clock[call] + penalty + hours;
      if (changing < onward[lineOf[call]]) onward[lineOf[call]] = changing;
    }
  }
}

// After `chooseFor`, adds its riders to `flow`. Those from a place are `riders[offset + place]`.
export function loadFor(calls, to, frequency, riders, offset) {
  const { firstCall, lineOf, toGo, hours, onward: aboard, flow, penalty } = calls;
  for (let line = 0; line < aboard.length; line++) aboard[line] = 0;
  for (let place = 0; place < to; place++) {
    const first = firstCall[place];
    const end = firstCall[place + 1];
    const worthTaking = hours[place] - INDIFFERENT;
    let waiting = riders[offset + place];
    let together = 0;
    for (let call = first; call < end; call++) {
      if (toGo[call] < worthTaking) together += frequency[lineOf[call]];
      if (penalty + hours[place] >= toGo[call] - rideTie) continue;
      waiting += aboard[lineOf[call]];
      aboard[lineOf[call]] = 0;
    }
    for (let call = first; call < end; call++) {
      const line = lineOf[call];
      if (toGo[call] < worthTaking) aboard[line] += (waiting * frequency[line]) / together;
      flow[call] += aboard[line];
    }
  }
}

// Fills each line's `flow`, and calls `record(origin, to, hours)` for each trip that can be made.
export function assignStrategies(leg) {
  const { lines, demand, record } = leg;
  const stopping = (step) => [...lines.keys()].filter((line) => lines[line].stops[step]);
  const calls = layOutCalls(
    leg,
    stations.map((_, step) => ({ lines: stopping(step), steps: [step] })),
  );
  const frequency = Float64Array.from(lines, (line) => line.frequency);
  const riders = new Float64Array(stations.length);
  for (let to = 1; to < stations.length; to++) {
    chooseFor(calls, to, frequency);
    for (let origin = 0; origin < to; origin++) {
      riders[origin] = demand(origin, to);
      if (calls.hours[origin] < Infinity) record(origin, to, calls.hours[origin]);
    }
    loadFor(calls, to, frequency, riders, 0);
  }
  let call = 0;
  for (const step of stations.keys()) {
    for (const { stops, flow } of lines)
      flow[step] = stops[step] ? calls.flow[call++] : (flow[step - 1] ?? 0);
  }
}
