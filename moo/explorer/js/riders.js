// What a plan does to riders: their times and loads, and who gains on the baseline.

import { assign } from "./assignment.js";
import { baseline, data, isCrowded, stations, sum } from "./data.js";
import { WAYS } from "./patterns.js";
import { totalOver, wholeDay } from "./periods.js";
import { remembered } from "./remembered.js";
import { linesOf, settledIn } from "./service.js";

function assignHour(plan, period) {
  const lines = linesOf(plan, period);
  const { minutes, flows } = assign(lines, period, isCrowded && settledIn(plan, period));
  lines.forEach((line, at) => {
    line.loads = flows.map((flow) => flow[at].map((riders) => riders / line.frequency));
  });
  return { lines, minutes };
}

// Times are means over the riders, and loads the fullest of any period.
function combined(plan, span) {
  const hours = new Map(span.parts.map(({ period }) => [period, ridersOf(plan, period)]));
  const minutes = span.demand.map((row, origin) =>
    row.map((riders, to) => {
      const spent = (period) => period.demand[origin][to] * hours.get(period).minutes[origin][to];
      return riders ? totalOver(span, spent) / riders : null;
    }),
  );
  const hourly = Map.groupBy(
    [...hours.values()].flatMap(({ lines }) => lines),
    ({ at }) => at,
  );
  const lines = linesOf(plan, span).map((line) => {
    const own = hourly.get(line.at).map(({ loads }) => loads);
    const fullest = (way) => own[0][way].map((_, at) => Math.max(...own.map((by) => by[way][at])));
    return { ...line, loads: WAYS.map(fullest) };
  });
  return { lines, minutes };
}

const assigned = remembered((plan, span) => (span.timing ? assignHour : combined)(plan, span));

// `minutes[origin][to]`, and the lines with `loads[direction][segment]`, up first.
export function ridersOf(plan, span = wholeDay) {
  return assigned(plan, span);
}

// The first of the fullest stretches between two of a line's stops, and its period.
export function peakOf(plan, span = wholeDay) {
  let peak = { load: -1 };
  for (const { period } of span.parts) {
    for (const way of WAYS) {
      for (const line of ridersOf(plan, period).lines.filter(({ ways }) => ways.includes(way))) {
        const stops = line.stops[way];
        line.loads[way].forEach((load, segment) => {
          if (load <= peak.load * (1 + 1e-12)) return;
          const ends = [stops.lastIndexOf(true, segment), stops.indexOf(true, segment + 1)];
          peak = { load, line, period, from: ends[way], to: ends[1 - way] };
        });
      }
    }
  }
  return peak;
}

// By origin and destination, in minutes: below 0 for a faster trip, and null where nobody travels.
function changesIn(plan, span) {
  const [now, before] = [plan, baseline].map((each) => ridersOf(each, span).minutes);
  return span.demand.map((row, origin) =>
    row.map((riders, to) => {
      if (!riders) return null;
      const difference = now[origin][to] - before[origin][to];
      return Math.abs(difference) <= data.constants.sameTrip ? 0 : difference;
    }),
  );
}

// A group's `share` and mean `minutes` go by each rider's own period, so that those who lose at
// midday are not hidden by the peak's gains. `change`, and a group's `pairs`, go by the span's mean.
export function againstBaseline(plan, span = wholeDay) {
  const group = () => ({ share: 0, minutes: 0, pairs: [] });
  const groups = { better: group(), same: group(), worse: group() };
  const eachTrip = (change, { demand }, act) => {
    for (const [origin, row] of change.entries()) {
      for (const [to, minutes] of row.entries()) {
        if (minutes === null) continue;
        const own = minutes ? groups[minutes < 0 ? "better" : "worse"] : groups.same;
        act(own, { origin, to, riders: demand[origin][to], minutes });
      }
    }
  };
  const change = changesIn(plan, span);
  eachTrip(change, span, (own, trip) => own.pairs.push(trip));
  for (const { period, hours } of span.parts) {
    eachTrip(period === span ? change : changesIn(plan, period), period, (own, trip) => {
      own.share += (hours * trip.riders) / span.trips;
      own.minutes += (hours * trip.minutes * trip.riders) / span.trips;
    });
  }
  for (const own of Object.values(groups)) own.minutes = own.share ? own.minutes / own.share : 0;
  return { change, ...groups };
}

// For each station, its service by direction and the trips that have it as their `end`: "origin" or "to".
// Figures come as `before` and `after`. Without riders, it has no `minutes` and no shares.
export function byStation(plan, end, span = wholeDay) {
  const [before, after] = [ridersOf(baseline, span), ridersOf(plan, span)];
  const both = (figureOf) => ({ before: figureOf(before), after: figureOf(after) });
  const changes = new Map(span.parts.map(({ period }) => [period, changesIn(plan, period)]));
  return stations.map((_, station) => {
    const own = stations.flatMap((_, other) => {
      const [origin, to] = end === "origin" ? [station, other] : [other, station];
      const minutes = both((riders) => riders.minutes[origin][to]);
      return span.demand[origin][to]
        ? { origin, to, riders: span.demand[origin][to], minutes }
        : [];
    });
    const riders = sum(own.map((trip) => trip.riders));
    const mean = ({ minutes }) =>
      sum(own.map((trip) => trip.riders * minutes[trip.origin][trip.to])) / riders;
    const share = (sign) =>
      totalOver(span, (period) => {
        const changed = own.filter(({ origin, to }) => sign * changes.get(period)[origin][to] > 0);
        return sum(changed.map(({ origin, to }) => period.demand[origin][to]));
      }) / riders;
    const frequency = WAYS.map((way) =>
      both(({ lines }) =>
        sum(lines.map((line) => (line.stops[way][station] ? line.frequency : 0))),
      ),
    );
    const outcome = riders && { minutes: both(mean), better: share(-1), worse: share(1) };
    return { station, riders, frequency, trips: own, ...outcome };
  });
}
