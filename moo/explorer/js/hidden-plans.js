// Limits for which the run has no front, and which can so hide better plans.
// The twin of `_may_hide` in moo/runs/picking.py, and of moo/runs/filters.py.

import { data, isDay, settings } from "./data.js";
import { fill, html } from "./dom.js";
import { capsOf, LIMITED, mostOf, pick, plansKeeping } from "./picking.js";
import { commandFor, flagsFor } from "./share.js";
import { state } from "./state.js";
import { listed } from "./words.js";

const NOUNS = {
  // A day's peak is no objective, so its front is not whole for each peak.
  ...(isDay && { vehicles: "the peak fleet" }),
  lines: "lines",
  load: "load",
  km: "vehicle-km",
  cost: "cost",
};
const SEARCH_FLAGS = { "--max-vehicles": "--fleet" };

// The limits that a search takes too, and that are below the run's own.
function tighter(limits) {
  const own = {
    ...data.budget,
    max_vehicles: settings.fleet,
    max_load: data.loadLimit.most,
    max_lines: data.lineCounts.most,
  };
  return capsOf(limits).filter(
    (name) => name in NOUNS && mostOf(limits, name) < (own[LIMITED[name].key] ?? Infinity),
  );
}

function unsearched(limits) {
  const hasFront = data.lineCounts.searched.includes(limits.lines);
  // Every plan of one line is there, but for the longer of two headways that take as many vehicles.
  const isWhole = hasFront && limits.lines === 1 && !isDay;
  const km = isWhole && !settings.headways;
  // Without that rate a cost only counts vehicles, and only thinning leaves a gap among those.
  const cost = km || (!settings.cost_per_vehicle_km && !data.outcome.thinning);
  const searched = { lines: hasFront, load: isWhole, km, cost };
  return tighter(limits).filter((name) => !searched[name]);
}

export function drawHiddenPlans() {
  const { limits, weights, usual } = state;
  const open = unsearched(limits);
  const freed = { ...limits, ...Object.fromEntries(open.map((name) => [name, null])) };
  // Nothing better is hidden where the pick is the same without those limits.
  if (!open.length || pick(plansKeeping(freed), weights) === usual) return fill("hidden-plans");
  const flags = flagsFor(limits, tighter(limits)).map((word) => SEARCH_FLAGS[word] ?? word);
  fill(
    "hidden-plans",
    html(
      "b",
      {},
      `There may be ${usual ? "better " : ""}plans within your limit on ${listed(open.map((name) => NOUNS[name]))}. `,
    ),
    "This run has no whole front under it, so plans that break it may have pushed them out. ",
    "To find them: ",
    html("code", {}, commandFor("front", flags)),
  );
}
