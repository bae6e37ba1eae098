// The limits and rules that an operated plan breaks. The twin of problems/allocation/violations.py.
//
// A fault has its `kind`, and its `text` as `moo evaluate` gives it. One of a single line has that
// `line`. Its other fields are what fault-words.js needs to say it to a planner.

import { data, isDay, settings, stations, sum, vehicle } from "./data.js";
import { patternText } from "./notation.js";
import { crossedLines, WAYS } from "./patterns.js";
import { periods, wholeDay } from "./periods.js";

const { rules, constants } = data;
const passes = (value, most) => most !== null && value > most * (1 + constants.slack);
const short = (value, digits = 6) => Number(value.toPrecision(digits));

// As Python rounds, which takes an exact half to the even digit.
function fixed(value, decimals, useGrouping = false) {
  const isHalf = /50{30}$/.test(value.toFixed(decimals + 31));
  return (isHalf ? value : Number(value.toFixed(decimals))).toLocaleString("en", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    roundingMode: "halfEven",
    useGrouping,
  });
}

function ofLine(line, kind, rest, facts) {
  return { kind, line, text: `line ${patternText(line)} ${rest}`, ...facts };
}

function* ofCount(lines) {
  if (lines.length <= settings.max_lines) return;
  const text = `${lines.length} lines, and max_lines is ${settings.max_lines}`;
  yield { kind: "lines", text, count: lines.length };
}

function* ofTurning(line) {
  for (const [verb, at] of Object.entries({ start: line.first, end: line.last })) {
    if (rules.turning[verb][at]) continue;
    yield ofLine(line, "turning", `may not ${verb} at station ${at + 1}, ${stations[at]}`, {
      verb,
      at,
    });
  }
}

function isListed(frequency) {
  const isIt = (minutes) =>
    Math.abs(minutes * frequency - 60) <= constants.slack * Math.max(60, minutes * frequency);
  return rules.headways.some(isIt);
}

function* ofService(line, { minFrequency }) {
  const { frequency, cycle, starved } = line; // `ofCapacity` says what is wrong if it is starved.
  if (line.ways.length === 1) yield ofLine(line, "oneWay", "runs one way only");
  else if (!line.alike && !settings.by_direction)
    yield ofLine(line, "directions", "differs by direction, and by_direction is false");
  if (!starved && frequency * cycle < minFrequency * cycle - constants.slack) {
    const rest = `runs ${fixed(frequency, 2)} an hour, and min_frequency is ${short(minFrequency)}`;
    yield ofLine(line, "frequency", rest, { least: minFrequency });
  }
  if (!starved && rules.headways && !isListed(frequency)) {
    const every = `runs every ${short(60 / frequency, 4)} min`;
    yield ofLine(line, "headway", `${every}, which is not among the headways (${rules.listed})`);
  }
  const stops = Math.max(...line.counts);
  if (stops < settings.min_stops)
    yield ofLine(line, "stops", `has ${stops} stops, and min_stops is ${settings.min_stops}`);
}

// Each is named in a direction that lacks a direct line. With transfers only neighbours count.
function unservedPairs(lines) {
  const isDirect = (way, origin, to) =>
    lines.some(({ stops }) => stops[way][origin] && stops[way][to]);
  if (WAYS.every((way) => lines.some(({ counts }) => counts[way] === stations.length))) return [];
  const pairs = [];
  for (let origin = 0; origin < stations.length - 1; origin++) {
    const end = settings.allow_transfers ? origin + 2 : stations.length;
    for (let to = origin + 1; to < end; to++) {
      if (!isDirect(0, origin, to)) pairs.push([origin, to]);
      else if (!isDirect(1, origin, to)) pairs.push([to, origin]);
    }
  }
  return pairs;
}

function* ofCoverage({ lines, stranded, period }) {
  const lack = (kind, words, pairs) => {
    const others = pairs.length > 1 ? ` and ${fixed(pairs.length - 1, 0, true)} more pairs` : "";
    const text = `${words} from station ${pairs[0][0] + 1} to ${pairs[0][1] + 1}${others}`;
    return { kind, text, pairs, period };
  };
  const unserved = unservedPairs(lines);
  if (unserved.length && settings.allow_transfers) {
    yield lack("gap", "no way to go", unserved); // Those gaps are what strands riders.
    return;
  }
  if (unserved.length) yield lack("direct", "no direct line", unserved);
  if (stranded.length) yield lack("stranded", "riders with no way to go", stranded);
}

function* ofNesting(lines) {
  const crossed = settings.nested && crossedLines(lines);
  if (!crossed) return;
  const both = crossed.map(patternText).join(" and ");
  const text = `lines ${both} are not nested: each skips a stop of the other's`;
  yield { kind: "nested", text, crossed };
}

// The most departures an hour at any station in one direction, and the first station with them.
function busiestStation(lines) {
  const stopping = (way, at) => sum(lines.map((line) => line.stops[way][at] * line.frequency));
  const each = stations.map((_, at) => Math.max(stopping(0, at), stopping(1, at)));
  const departures = Math.max(...each);
  return { departures, at: each.findIndex((own) => own >= departures * (1 - constants.same)) };
}

function* ofCapacity(hour) {
  const { lines, peakLoad, settled } = hour;
  const starved = lines.filter((line) => line.starved);
  const why = "getting on and off would take all of their time";
  for (const line of starved)
    yield ofLine(line, "starved", `has too few vehicles for its riders: ${why}`);
  if (starved.length) return;
  const { most, name } = data.loadLimit;
  if (passes(peakLoad, most)) {
    const text = `a peak load of ${fixed(peakLoad, 1)}, and ${name} is ${short(most)}`;
    yield { kind: "load", text, hour };
  }
  if (settled?.breaksDown && !passes(peakLoad, settings.capacity)) {
    const sweeps = fixed(data.crowding.thresholds.mostSweeps, 0, true);
    yield { kind: "unsettled", text: `riders' choices have not settled in ${sweeps} sweeps` };
  }
  const busiest = settings.max_station_buses && busiestStation(lines);
  if (busiest && passes(busiest.departures, settings.max_station_buses)) {
    const there = `${fixed(busiest.departures, 1)} ${vehicle.many} an hour at station ${busiest.at + 1}`;
    const text = `${there}, and max_station_buses is ${short(settings.max_station_buses)}`;
    yield { kind: "station", text, ...busiest };
  }
}

function* ofBudget({ vehicleKm, cost }) {
  const spent = [
    ["km", "max_vehicle_km", vehicleKm, `${fixed(vehicleKm, 1, true)} vehicle-km`, 1],
    ["cost", "max_cost", cost, `a cost of ${fixed(cost ?? 0, 2, true)}`, 2],
  ];
  for (const [kind, name, value, words, decimals] of spent) {
    const most = data.budget[name] ?? null;
    if (!passes(value, most)) continue;
    const whose = settings[name] === "baseline" ? "the baseline's " : "";
    const text = `${words} ${wholeDay.per}, and ${name} is ${whose}${fixed(most, decimals, true)}`;
    yield { kind, text, value, most, whose };
  }
}

export function* ofRules(lines) {
  const running = lines.map(patternText);
  for (const required of rules.required.filter((text) => !running.includes(text)))
    yield { kind: "required", text: `the required line ${required} is missing`, required };
  if (rules.express && lines.every(({ counts }) => Math.max(...counts) > rules.express))
    yield { kind: "express", text: `no line has ${rules.express} stops or fewer` };
  for (const line of lines) {
    const skips = (at) =>
      line.first < at && at < line.last && line.ways.some((way) => !line.stops[way][at]);
    for (const at of rules.mustServe.filter(skips))
      yield ofLine(line, "skips", `passes station ${at + 1}, which every line must serve`, { at });
  }
}

// Those of the whole plan are left to a day, where there is one.
function* ofHour(hour, whole) {
  const { lines, vehicles, period } = hour;
  if (!lines.length) {
    yield { kind: "idle", text: "no line runs" };
    return;
  }
  if (whole) yield* ofCount(lines);
  if (vehicles > settings.fleet)
    yield {
      kind: "fleet",
      text: `${vehicles} vehicles, and the fleet is ${settings.fleet}`,
      vehicles,
    };
  for (const line of lines) yield* [...ofTurning(line), ...ofService(line, period)];
  yield* ofCoverage(hour);
  if (whole) yield* ofNesting(lines);
  yield* ofCapacity(hour);
  if (whole) yield* ofBudget(whole);
  yield* ofRules(lines);
}

// A fault of only some periods has their names in `when`.
export function violationsOf(operated) {
  const { hours, lines } = operated;
  if (!isDay) return [...ofHour(hours[0], operated)];
  const found = hours.flatMap((hour) =>
    [...ofHour(hour)].map((fault) => ({ ...fault, during: hour.period.name })),
  );
  const merged = [...Map.groupBy(found, ({ text }) => text).values()].map((alike) => {
    const when = alike.map(({ during }) => during);
    if (when.length === periods.length) return alike[0];
    return { ...alike[0], when, text: `${alike[0].text} (in ${when.join(", ")})` };
  });
  return [...ofCount(lines), ...merged, ...ofNesting(lines), ...ofBudget(operated)];
}
