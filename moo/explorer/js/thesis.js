// The models `thesis` and `thesis-code`, in one direction. The twin of problems/models/thesis.py.

import { data } from "./data.js";

function fastest(lines, origin, to) {
  const ride = ({ stops, clock }) =>
    stops[origin] && stops[to] ? clock[to] - clock[origin] : Infinity;
  let shortest = Infinity;
  for (const line of lines) shortest = Math.min(shortest, ride(line));
  return (
    shortest < Infinity && lines.find((line) => ride(line) <= shortest + data.constants.rideTie)
  );
}

// Where riders leave each line: at the destination, or at its last stop with a direct line there.
export function routesTo(lines, to) {
  return lines.map((line, at) => {
    if (line.stops[to]) return { line, at, leave: to, second: null };
    for (let leave = to - 1; leave > 0; leave--) {
      const second = line.stops[leave] && fastest(lines, leave, to);
      if (second) return { line, at, leave, second };
    }
    return { line, at, leave: 0, second: null };
  });
}

// The line by which a route's second ride is `timed`. If `misread`, over the first ride's stations.
export function timedSecond({ lines, misread }, { leave, second }, origin, to) {
  const timed = misread ? fastest(lines, origin, leave) : second;
  const { clock } = timed;
  return { timed, ride: misread ? clock[leave] - clock[origin] : clock[to] - clock[leave] };
}

// Fills each line's `flow`, and calls `record(origin, to, hours)` for each trip that can be made.
export function assignThesis(leg) {
  const { lines, demand, wait, penalty, record } = leg;
  const carry = (line, from, to, riders) => {
    line.flow[from] += riders;
    line.flow[to] -= riders;
  };
  for (let to = 1; to < data.stations.length; to++) {
    const routes = routesTo(lines, to);
    for (let origin = 0; origin < to; origin++) {
      let together = 0;
      for (const { line, leave } of routes) {
        if (line.stops[origin] && leave > origin) together += line.frequency;
      }
      const riders = demand(origin, to);
      let hours = 0;
      for (const route of routes) {
        const { line, leave, second } = route;
        if (!line.stops[origin] || leave <= origin) continue;
        const share = line.frequency / together;
        hours += share * (wait / line.frequency + line.clock[leave] - line.clock[origin]);
        carry(line, origin, leave, share * riders);
        if (!second) continue;
        carry(second, leave, to, share * riders);
        const { timed, ride } = timedSecond(leg, route, origin, to);
        hours += share * (penalty + wait / timed.frequency + ride);
      }
      if (together) record(origin, to, hours);
    }
  }
  for (const { flow } of lines) {
    for (let at = 1; at < flow.length; at++) flow[at] = Math.max(0, flow[at] + flow[at - 1]);
  }
}
