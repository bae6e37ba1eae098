// The terms that the answer uses, for a reader who has met none of them.

import { reservation } from "./against-baseline.js";
import { baseline, data, extent, front, hasCost, isDay, settings, vehicle } from "./data.js";
import { fill, html } from "./dom.js";
import { CAPS } from "./limits.js";
import { towards } from "./line-words.js";
import { hasDirections } from "./patterns.js";
import { hoursOf, periods } from "./periods.js";
import { buses, counted, fleetText, listed } from "./words.js";

const MODEL_HELP = {
  strategies: `riders take the first ${vehicle.one} among the lines that serve them best`,
  thesis: `riders take the first ${vehicle.one} that can get them there, and a second line shortens no wait`,
  "thesis-code": "the thesis's program, kept to reproduce its tables and not for planning",
  crowding: `riders take the first ${vehicle.one} with room among the lines that serve them best, so they spread out as ${vehicle.many} fill; any time that they take to get on and off slows the line`,
};
const ASSUMED = {
  demand_hours: (hours) => `a demand table that covers ${hours} hours`,
  demand_scale: (scale) => `${scale} times the demand`,
  wait_factor: (share) => `a wait of ${share} times the headway`,
  transfer_penalty_min: (minutes) => `${minutes} min more for each change of ${vehicle.one}`,
  layover_min: (minutes) => `a layover of ${minutes} min`,
  capacity: (places) => `${places} places on a ${vehicle.one}`,
  crowding_exponent: (exponent) => `a crowding exponent of ${exponent}`,
  boarding_s: (seconds) => `${seconds} s for each rider to board`,
  alighting_s: (seconds) => `${seconds} s for each rider to alight`,
  stop_s: (seconds) => `${seconds} s at a stop without riders`,
};
const SEARCH_LIMITS = {
  fleet: (most) => `at most ${fleetText({ vehicles: most })}`,
  max_lines: () => `at most ${counted(data.lineCounts.most, "line")}`,
  min_frequency: () => {
    const least = rangeText("minFrequency");
    return `at least ${least} departure${least === "1" ? "" : "s"} an hour on each line${isDay ? " that runs" : ""}`;
  },
  max_load: () => {
    const { most, name } = data.loadLimit;
    return `at most ${most} riders on a ${vehicle.one}${name === "max_load" ? "" : ` (${name})`}`;
  },
  max_station_buses: (most) => `at most ${most} ${vehicle.many} an hour at a station`,
  headways: (list) =>
    list === "clock" ? "clock headways" : `headways of ${list.replace(/, (?!.*,)/, " or ")} min`,
  min_stops: (least) => least > 2 && `at least ${least} stops on each line`,
  nested: () => "nested lines",
  max_vehicle_km: (most) => `at most ${CAPS.km.words(most)}`,
  max_cost: (most) => `at most ${CAPS.cost.words(most)}`,
};
const RATES = { cost_per_vehicle_hour: "vehicle-hour", cost_per_vehicle_km: "vehicle-km" };
const FREEDOMS = {
  by_direction: "A line may make other stops on its way back.",
  allow_transfers: `A trip may need a change of ${vehicle.one}.`,
};
// The other terms are assumptions, which a brief gives on its first page.
const OF_THE_METHOD = ["Day", "Front", "Limits"];

// Of something that each period has for itself.
function rangeText(name) {
  return [...new Set(extent(periods.map((period) => period[name])))].join(" to ");
}

function baselineText() {
  if (baseline.today) return "the corridor's stated plan, usually today's service.";
  const fallback = `the all-stop line with the whole fleet of ${buses(settings.fleet)}`;
  return baseline.mended
    ? `the corridor's stated plan, with ${fallback} in each period in which it leaves riders with no way to go.`
    : `${fallback}, in place of today's service.`;
}

function dayText() {
  const hours = hoursOf({ start: periods[0].start, end: periods.at(-1).end });
  return (
    `${counted(periods.length, "period")} within ${hours}. A line keeps its stops all day. ` +
    `Vehicle-hours are each period's ${vehicle.many} times its hours, summed.`
  );
}

export function drawTerms() {
  const assumed = data.changed.map((name) => ASSUMED[name](settings[name]));
  const slowing = rangeText("runFactor");
  if (slowing !== "1") assumed.push(`${slowing} times the running times`);
  const stated = {
    ...settings,
    max_load: data.loadLimit.most,
    min_frequency: periods.some((period) => period.minFrequency),
  };
  const beating = front.filter((plan) => plan.beats);
  const winners = beating.length
    ? counted(beating.length, "plan here beats", "plans here beat")
    : "No plan here beats";
  const searchLimits = Object.entries(SEARCH_LIMITS)
    .filter(([name]) => stated[name])
    .map(([name, words]) => words(settings[name]))
    .filter(Boolean);
  const rates = Object.entries(RATES)
    .filter(([name]) => settings[name])
    .map(([name, unit]) => `${settings[name]} for each ${unit}`);
  const terms = {
    ...(isDay && { Day: [dayText()] }),
    Baseline: [
      baselineText(),
      baseline.today &&
        settings.baseline_vehicles &&
        `${isDay ? "Its peak" : "It"} is counted as the ${buses(baseline.vehicles)} that the corridor states for it.`,
      `${winners} it on all three of travel time, deviation and ${data.resource.name}${reservation(beating)}.`,
    ],
    Front: [
      "the best trade-offs found. Between any two of them, each is better at something.",
      ...data.standing,
    ],
    Limits: [
      `every plan has ${listed(searchLimits)}.`,
      ...Object.entries(FREEDOMS).map(([name, words]) => settings[name] && words),
    ],
    ...(hasCost && { Cost: [`${listed(rates) || "nothing"}.`] }),
    ...(hasDirections && { Directions: [`up is ${towards(0)}, and down is ${towards(1)}.`] }),
    [`Model ${settings.model}`]: [
      `${MODEL_HELP[settings.model]}.`,
      ...(assumed.length ? [`The figures assume ${listed(assumed)}.`] : []),
    ],
  };
  const entry = ([term, sentences]) => {
    const marks = OF_THE_METHOD.includes(term) ? {} : { class: "assumed" };
    return html("li", marks, html("b", {}, term), `: ${sentences.filter(Boolean).join(" ")}`);
  };
  fill("standing", Object.entries(terms).map(entry));
}
