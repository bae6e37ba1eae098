// How the search went, and what it assumed.

import { PALETTE } from "./colours.js";
import { alongLines, readable } from "./cursor.js";
import { data, settings, stations } from "./data.js";
import { byId, fill, html, swatch } from "./dom.js";
import { wholeDay } from "./periods.js";
import { axis, plot } from "./plot.js";
import { view } from "./state.js";
import { capitalised, counted, figure } from "./words.js";

function drawConvergence() {
  if (!byId("search").open || !data.history.length) return;
  const last = data.history.at(-1).hypervolume || 1;
  const stages = [...Map.groupBy(data.history, (step) => step.stage)];
  const traces = stages.map(([, steps], at) => ({
    mode: "lines+markers",
    x: steps.map((step) => step.seconds),
    y: steps.map((step) => (100 * step.hypervolume) / last),
    line: { color: PALETTE[at] },
    marker: { size: steps.length > 20 ? 3 : 7 },
  }));
  const entry = ([stage], at) => html("li", {}, swatch(PALETTE[at], "stroke"), capitalised(stage));
  fill("convergence-legend", stages.map(entry));
  const points = stages.flatMap(([, steps], line) =>
    steps.map((step, at) => ({ ...step, line, x: traces[line].x[at], y: traces[line].y[at] })),
  );
  const tip = ({ stage, step, plans }) => [
    `${capitalised(stage)}, step ${step}`,
    `${counted(plans, "plan")} on the front`,
  ];
  const rise = Math.max(0.1, 100 - Math.min(...traces.flatMap((trace) => trace.y)));
  const layout = {
    xaxis: axis("Seconds", { rangemode: "tozero" }),
    yaxis: axis("Hypervolume (% of the final)", { range: [100 - 1.05 * rise, 100 + 0.05 * rise] }),
  };
  plot(byId("convergence"), traces, layout);
  readable(byId("convergence"), alongLines(points, tip));
}

export function setUpSearch() {
  const { weights, ...asked } = data.search;
  const facts = {
    stations: stations.length,
    [`riders ${wholeDay.per}`]: figure(wholeDay.trips),
    ...settings,
    ...asked,
    weights: asked.method === "multistart" ? weights.join(", ") : null,
    seconds: figure(data.outcome.seconds, 1),
  };
  const row = ([name, value]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, String(value)));
  fill(
    "settings",
    Object.entries(facts)
      .filter(([, value]) => value !== null)
      .map(row),
  );
  fill(
    "assumptions",
    data.assumptions.map((text) => html("li", {}, text)),
  );
  byId("search").addEventListener("toggle", drawConvergence);
  view(["viewport"], drawConvergence, { slow: true });
}
