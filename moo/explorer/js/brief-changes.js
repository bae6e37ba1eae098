// What the brief's plan changes against the baseline, and for whom. It is all for the whole day.

import { BEFORE, part, row, supersede, table } from "./brief-parts.js";
import { baseline, hasCost, isDay, settings, stations, vehicle } from "./data.js";
import { byId, html } from "./dom.js";
import { lackText } from "./fault-words.js";
import { wholeDay } from "./periods.js";
import { againstBaseline, byStation } from "./riders.js";
import { state } from "./state.js";
import {
  capitalised,
  changeOf,
  changeText,
  counted,
  figure,
  listed,
  OBJECTIVES,
  percent,
  signed,
  tripText,
  VEHICLES,
} from "./words.js";

const YEAR = isDay && settings.days_per_year;
const NAMED = 3; // Stations whose riders lose most.
const LEAST_LOSS = 0.005; // Minutes. Less is no change in the table of stations either.

// Each has its words, the plan's figure that it gives, and how many `times` over.
function measures() {
  const spent = (per, times) => [
    ...(isDay ? [[`Vehicle-hours ${per}`, "vehicleHours", times]] : []),
    [`Vehicle-km ${per}`, "vehicleKm", times],
    ...(hasCost ? [[`Cost ${per}`, "cost", times]] : []),
  ];
  return [
    ["Average trip (minutes)", "minutes"],
    ["Deviation (× ideal trip)", "deviation"],
    [isDay ? `${VEHICLES} at the peak` : VEHICLES, "vehicles"],
    ...spent(wholeDay.per, 1),
    ...(YEAR ? spent("a year", YEAR) : []),
  ];
}

function figuresTable(plan) {
  const compared = ([words, name, times = 1]) => {
    const small = name !== "vehicles" && times * baseline[name] < 100;
    const decimals = (times === 1 ? OBJECTIVES[name]?.decimals : null) ?? Number(small);
    // The change is between the figures as printed, since a reader will subtract them.
    const [before, after] = [baseline, plan].map((each) =>
      Number((times * (each[name] ?? Number.NaN)).toFixed(decimals)),
    );
    const was = figure(before, decimals);
    if (plan === baseline) return row(words, was);
    if (Number.isNaN(after)) return row(words, was, "not known", "");
    const change = changeOf(plan, name)
      ? `${signed(after - before, decimals)} (${changeText(plan, name)})`
      : "none";
    return row(words, was, figure(after, decimals), html("b", {}, change));
  };
  const headings = ["", baseline.today ? "Today" : "Baseline"];
  if (plan !== baseline) headings.push("This plan", "Change");
  return table("changes", headings, html("tbody", {}, measures().map(compared)));
}

function stationsText(plan) {
  const losing = byStation(plan, "origin")
    .filter(({ riders }) => riders)
    .map(({ station, minutes }) => ({ station, loss: minutes.after - minutes.before }))
    .filter(({ loss }) => loss >= LEAST_LOSS)
    .sort((one, other) => other.loss - one.loss);
  if (!losing.length) return "From no station is the average trip longer.";
  const name = ({ station, loss }) => `${stations[station]}\u200e (${signed(loss, 2)}\u00a0min)`;
  const most = losing.length > NAMED ? `${counted(losing.length, "station")}, most of all ` : "";
  return `The average trip is longer from ${most}${listed(losing.slice(0, NAMED).map(name))}.`;
}

function worstTripText({ pairs }) {
  if (!pairs.length) return "";
  const { origin, to, minutes } = pairs.reduce((worst, trip) =>
    trip.minutes > worst.minutes ? trip : worst,
  );
  return ` The trip that lengthens most is ${tripText(origin, to)}\u200e (${signed(minutes, 2)}\u00a0min).`;
}

function losers(plan) {
  if (plan.unfinished) return html("p", {}, `That is not known while ${lackText(plan)}.`);
  const { better, same, worse } = againstBaseline(plan);
  const by = ({ share, minutes }) =>
    share ? `, by ${figure(Math.abs(minutes), 1)}\u00a0min on average` : "";
  if (state.span === wholeDay) supersede(byId("share-bar"), byId("shares"));
  const lose = worse.share ? `${percent(worse.share)} of riders are` : "No rider is";
  return [
    html(
      "p",
      {},
      html("b", {}, `${lose} worse off${by(worse)}.`),
      ` ${percent(better.share)} are better off${by(better)}, and ${percent(same.share)} see no change.`,
    ),
    worse.share > 0 && html("p", {}, stationsText(plan), worstTripText(worse)),
  ];
}

export function changesParts(plan) {
  const key = html(
    "p",
    { class: "help" },
    "A trip includes its waits. The ideal trip has no wait and no stop.",
    YEAR && ` A year is ${YEAR} such days.`,
    !hasCost && ` Cost is not known: no rate is set for running a ${vehicle.one}.`,
  );
  if (plan === baseline) {
    // It would be compared with itself.
    supersede(byId("gains"));
    return part(`${capitalised(BEFORE)}'s figures`, figuresTable(plan), key);
  }
  return html(
    "div",
    { class: "effects" },
    part(`What changes against ${BEFORE}`, figuresTable(plan), key),
    part("Who loses", losers(plan)),
  );
}
