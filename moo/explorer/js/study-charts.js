// The chosen plan's load and travel time in each scenario, beside the baseline's.

import { GAIN, LOSS, MUTED } from "./colours.js";
import { alongLines, readable } from "./cursor.js";
import { baseline, extent, trips, vehicle } from "./data.js";
import { byId, fill, html, swatch } from "./dom.js";
import { axis, limitMarks, plot } from "./plot.js";
import { state, view } from "./state.js";
import { HOLDS, hasFigures, OVER_FLEET, recordOf, records, scenarios, study } from "./study.js";
import { commonLimit, KEEPS } from "./study-words.js";
import { figure, OBJECTIVES, signed } from "./words.js";

const CROWDED = 300;
const LOOKS = {
  baseline: { color: MUTED, symbol: "circle-open", swatch: "hollow" },
  holds: { color: GAIN, symbol: "circle", swatch: "dot", words: KEEPS },
  fails: { color: LOSS, symbol: "x", swatch: "cross turned", words: "fails" },
  none: {
    color: LOSS,
    symbol: "triangle-up",
    swatch: "triangle",
    words: "cannot carry all of its riders, so has no figure",
  },
};
const CHARTS = {
  "study-load": {
    title: "Riders aboard",
    order: "Scenarios, from the emptiest to the fullest",
    valueIn: (record, at) => record.loads[at],
    text: (load) => `${figure(load, 1)} riders on a ${vehicle.one}`,
    limited: true,
  },
  "study-time": {
    title: OBJECTIVES.minutes.axis,
    order: "Scenarios, from the fastest to the slowest",
    valueIn: (record, at) => (60 * record.objectives[3 * at]) / (trips * scenarios[at].riders),
    text: (minutes) => `${figure(minutes, 2)} min`,
  },
};

function kindOf(record, at) {
  if (!hasFigures(record, at)) return "none";
  return record.verdicts[at] & HOLDS ? "holds" : "fails";
}

function tip({ valueIn, text }, plans, at) {
  const { name, riders, values, eased } = scenarios[at];
  const result = (plan) => {
    const record = recordOf(plan);
    const kind = kindOf(record, at);
    const why = record.verdicts[at] & OVER_FLEET ? ", needing more than the fleet" : "";
    const amount = kind === "none" ? "" : `${text(valueIn(record, at))}; `;
    return `${plan.label}: ${amount}${LOOKS[kind].words}${why}`;
  };
  const doubts = Object.entries(values).map(([key, value]) => `${key} ${figure(value, 2)}`);
  return [
    name,
    ...plans.map(result),
    ...(eased ? [`The baseline is scored as if its ${vehicle.many} never filled`] : []),
    [`Riders ${signed(100 * (riders - 1), 1)}%`, ...doubts].join(" · "),
  ];
}

function drawChart(id, plans) {
  const [chart, box] = [CHARTS[id], byId(id)];
  const [own, today] = [recordOf(plans[0]), plans[1] && records[0]];
  const value = (record, at) => (hasFigures(record, at) ? chart.valueIn(record, at) : Infinity);
  const order = [...scenarios.keys()].sort((a, b) => value(own, a) - value(own, b) || a - b);
  const points = order.map((at, place) => ({
    at,
    x: place + 1,
    y: value(own, at),
    kind: kindOf(own, at),
  }));
  const beside = today
    ? points.map((p) => ({ ...p, y: value(today, p.at), kind: "baseline" }))
    : [];
  const limits = chart.limited ? order.map((at) => scenarios[at].load_limit) : [];
  const known = [...points, ...beside]
    .map(({ y }) => y)
    .concat(limits)
    .filter(Number.isFinite);
  const [least, most] = known.length ? extent(known) : [0, 1];
  const room = 0.1 * (most - least) || 0.05 * most;
  for (const point of points) if (point.kind === "none") point.y = most + room;
  const size = scenarios.length > CROWDED ? 4 : 7;
  const traces = Object.entries(LOOKS).map(([kind, { color, symbol }]) => {
    const shown = [...beside, ...points].filter((p) => p.kind === kind && p.y < Infinity);
    const marker = { color, symbol, size: kind === "baseline" ? size - 1 : size };
    return {
      name: kind,
      mode: "markers",
      marker,
      x: shown.map((p) => p.x),
      y: shown.map((p) => p.y),
    };
  });
  const limit = chart.limited ? commonLimit() : null;
  if (limit === null && limits.some(Boolean)) {
    const marker = { symbol: "line-ew", size: size + 5, line: { color: LOSS, width: 1.5 } };
    traces.unshift({
      name: "limit",
      mode: "markers",
      marker,
      x: points.map((p) => p.x),
      y: limits,
    });
  }
  const edge = Math.max(0.5, 0.015 * order.length);
  plot(box, traces, {
    xaxis: axis(chart.order, {
      range: [1 - edge, order.length + edge],
      ...(order.length < 9 && { dtick: 1 }),
    }),
    yaxis: axis(chart.title, { range: [least - room, most + 1.6 * room] }),
    shapes: limitMarks("Limit", limit).shapes, // Points would cover its name, so the legend has it.
  });
  readable(
    box,
    alongLines(points, ({ at }) => tip(chart, plans, at)),
  );
}

function drawLegend([plan, today]) {
  const kinds = new Set(scenarios.map((_, at) => kindOf(recordOf(plan), at)));
  const entry = ({ color, swatch: shape }, words) => html("li", {}, swatch(color, shape), words);
  const limited = scenarios.some((scenario) => scenario.load_limit);
  const limit = commonLimit() ? `The limit of ${commonLimit()}` : "The scenario's limit on load";
  fill(
    "study-legend",
    Object.entries(LOOKS).map(
      ([kind, look]) => kinds.has(kind) && entry(look, `${plan.label} ${look.words}`),
    ),
    today && entry(LOOKS.baseline, "The baseline in the same scenario"),
    limited && entry({ color: LOSS, swatch: "stroke" }, limit),
  );
}

function drawOutcomes() {
  byId("study-outcomes").hidden = !recordOf(state.chosen);
  if (!recordOf(state.chosen)) return;
  const plans = [...new Set([state.chosen, baseline])];
  drawLegend(plans);
  for (const id in CHARTS) drawChart(id, plans);
}

export function setUpStudyCharts() {
  if (study) view(["chosen", "viewport"], drawOutcomes, { slow: true });
}
