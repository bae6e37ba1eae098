// Vehicles, and the fullest load, through the day against the baseline's.

import { GAIN, MUTED } from "./colours.js";
import { alongLines, readable } from "./cursor.js";
import { baseline, isDay, settings, vehicle } from "./data.js";
import { byId, fill, html, swatch } from "./dom.js";
import { clockText, hoursOf, periods } from "./periods.js";
import { axis, limitMarks, plot, wholeTicks } from "./plot.js";
import { peakOf } from "./riders.js";
import { linesOf, vehiclesIn } from "./service.js";
import { loadLimit, state, view } from "./state.js";
import { buses, loadText, VEHICLES } from "./words.js";

const LEAST_TICK_GAP = 52;
const TICK_MINUTES = [15, 30, 60, 120, 180, 240, 360];
const LOOKS = [
  { color: GAIN, width: 2.5, dash: "solid" },
  { color: MUTED, width: 2, dash: "dot" },
];
const CHARTS = {
  "day-vehicles": {
    title: VEHICLES,
    valueIn: (plan, period) => vehiclesIn(linesOf(plan, period), period),
    text: buses,
    limit: () => settings.fleet,
    limitName: "Fleet",
  },
  "day-load": {
    title: "Riders aboard",
    valueIn: (plan, period) => Math.max(0, peakOf(plan, period).load),
    text: (load) => `${loadText(load)} riders on a ${vehicle.one}`,
    limit: loadLimit,
    limitName: "Limit",
  },
};

const middleOf = ({ start, end }) => (start + end) / 2;

// A null lifts the pen over a gap between periods.
function steps(values) {
  const corners = periods.flatMap(({ start, end, at }) => [
    ...(at && periods[at - 1].end < start ? [[null, null]] : []),
    [start, values[at]],
    [end, values[at]],
  ]);
  return { x: corners.map(([x]) => x), y: corners.map(([, y]) => y) };
}

function clockAxis(width) {
  const [first, last] = [periods[0].start, periods.at(-1).end];
  const roomy = (minutes) => ((width - 80) * 60 * minutes) / (last - first) >= LEAST_TICK_GAP;
  const step = 60 * (TICK_MINUTES.find(roomy) ?? TICK_MINUTES.at(-1));
  const tickvals = [];
  for (let tick = Math.ceil(first / step) * step; tick <= last; tick += step) tickvals.push(tick);
  return axis("Time of day", { range: [first, last], tickvals, ticktext: tickvals.map(clockText) });
}

function drawChart(id, plans) {
  const [{ title, valueIn, text, limit, limitName }, box] = [CHARTS[id], byId(id)];
  const values = plans.map((plan) => periods.map((period) => valueIn(plan, period)));
  const traces = values.map((own, at) => ({ mode: "lines", line: LOOKS[at], ...steps(own) }));
  const range = [0, 1.14 * Math.max(...values.flat(), limit() ?? 0)];
  plot(box, traces, {
    xaxis: clockAxis(box.clientWidth),
    yaxis: axis(title, { range, ...wholeTicks(range) }),
    margin: { l: 52, r: 20, t: 10, b: 44 },
    ...limitMarks(limitName, limit()),
  });
  const points = periods.map((period) => ({
    period,
    x: middleOf(period),
    y: values[0][period.at],
  }));
  const spots = alongLines(points, ({ period }) => [
    `${period.name}, ${hoursOf(period)}`,
    ...plans.map((plan, at) => `${plan.label}: ${text(values[at][period.at])}`),
  ]);
  // Near its end, a long period is further from its own middle than from a short neighbour's.
  const nearest = (x) => points.find(({ period }) => x < period.end) ?? points.at(-1);
  readable(box, { ...spots, first: points[0], nearest });
}

function drawDay() {
  if (!state.chosen) return;
  const plans = [...new Set([state.chosen, baseline])];
  const entry = (plan, at) =>
    html("li", {}, swatch(LOOKS[at].color, `stroke ${LOOKS[at].dash}`), plan.label);
  fill("day-legend", plans.map(entry));
  for (const id in CHARTS) drawChart(id, plans);
}

export function setUpThroughDay() {
  if (isDay) view(["chosen", "limits", "viewport"], drawDay, { slow: true });
}
