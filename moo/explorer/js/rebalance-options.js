// The services open to a period's lines. The twin of problems/search/rebalance_options.py.
//
// A line's options are numbered from 0, by rising frequency. A service has one for each line.

import { data, sum } from "./data.js";
import { withHeadway, withVehicles } from "./notation.js";
import { vehiclesFor } from "./timing.js";

// Any whole number of vehicles on each line.
function freeOptions(cycles) {
  return {
    vehicles: (_, option) => option + 1,
    frequency: (line, option) => (option + 1) / cycles[line],
    lastWithin: (_, vehicles) => vehicles - 1,
    firstReaching: (line, frequency) => vehiclesFor(frequency, cycles[line]) - 1,
    stated: (option) => withVehicles(option + 1),
  };
}

function listedOptions(cycles) {
  const minutes = data.rules.headways.toReversed();
  const frequencies = minutes.map((headway) => 60 / headway);
  const taken = cycles.map((cycle) => frequencies.map((each) => vehiclesFor(each, cycle)));
  const fallsShort = (line, least) => (each) => each < least - data.constants.slack / cycles[line];
  return {
    vehicles: (line, option) => taken[line][option],
    frequency: (_, option) => frequencies[option],
    lastWithin: (line, vehicles) => taken[line].findLastIndex((own) => own <= vehicles),
    firstReaching: (line, least) => frequencies.slice(0, -1).filter(fallsShort(line, least)).length,
    stated: (option) => withHeadway(minutes[option]),
  };
}

// The line, with this service in the period.
export function served(line, period, service) {
  return { ...line, services: line.services.with(period.at, service) };
}

// For an hour as it was `typed`, and operated. `lastWithin` is a line's most frequent option with no
// more vehicles, and `firstReaching` its first that is so frequent, or else its last.
// `mostVehicles` are the typed ones, unless even the thinnest service takes more.
export function optionsOf({ lines, period, vehicles }) {
  const cycles = lines.map(({ cycle }) => cycle);
  const options = data.rules.headways ? listedOptions(cycles) : freeOptions(cycles);
  const fewest = lines.map((_, line) => options.vehicles(line, 0));
  return {
    ...options,
    fewest,
    mostVehicles: Math.max(vehicles, sum(fewest)),
    written: (service) =>
      lines.map((line, at) => served(line, period, options.stated(service[at]))),
  };
}
