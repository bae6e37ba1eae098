// The front from three sides.

import { INK, MUTED } from "./colours.js";
import { baseline, isDay } from "./data.js";
import { byId, fill, html } from "./dom.js";
import { axis, hasWebGl, plot, wholeTicks } from "./plot.js";
import { setUpPointing } from "./pointing.js";
import { isCrowded, ownMarked, pointGroups, ranges, ringed } from "./points.js";
import { state, view } from "./state.js";
import { OBJECTIVES } from "./words.js";

const SIDES = {
  "time-buses": ["vehicleHours", "minutes"],
  "deviation-buses": ["vehicleHours", "deviation"],
  "deviation-time": ["minutes", "deviation"],
};
const MARGIN = { l: 54, r: 10, t: 10, b: 44 };
const NARROW = 280;
const BETTER = "rgba(0, 114, 178, 0.07)";
const shown = {}; // By side, the ranges of its two axes.

const isInView = (share) => share >= 0 && share <= 1;

function sideAxis(objective, range, nticks = 7) {
  const ticks = objective === "vehicleHours" ? wholeTicks(range) : {};
  const free = { range: [...range], automargin: false, fixedrange: false, nticks };
  return axis(OBJECTIVES[objective].axis, { ...free, ...ticks });
}

function drawSide(id, groups) {
  const [x, y] = SIDES[id];
  const [across, up] = shown[id];
  const box = byId(id);
  const traces = groups.map(({ plans, ...look }) => ({
    type: isCrowded && hasWebGl ? "scattergl" : "scatter",
    mode: "markers",
    x: plans.map((plan) => plan[x]),
    y: plans.map((plan) => plan[y]),
    ...look,
  }));
  const guide = { type: "line", layer: "below", line: { color: MUTED, width: 1, dash: "dot" } };
  const visible = baseline[x] > across[0] && baseline[y] > up[0];
  const better = { type: "rect", layer: "below", fillcolor: BETTER, line: { width: 0 }, visible };
  const layout = {
    margin: MARGIN,
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    xaxis: sideAxis(x, across, box.clientWidth < NARROW ? 5 : 7),
    yaxis: sideAxis(y, up),
    shapes: [
      { ...better, x0: across[0], x1: baseline[x], y0: up[0], y1: baseline[y] },
      { ...guide, x0: baseline[x], x1: baseline[x], yref: "paper", y0: 0, y1: 1 },
      { ...guide, y0: baseline[y], y1: baseline[y], xref: "paper", x0: 0, x1: 1 },
    ],
  };
  const fresh = !box.on;
  plot(box, traces, layout);
  if (fresh && box.on) followZoom(id);
}

function followZoom(id) {
  const box = byId(id);
  box.on("plotly_relayout", (changes) => {
    if (!Object.keys(changes).length) return; // A double click.
    const { xaxis, yaxis } = box.layout;
    zoomTo(id, [[...xaxis.range], [...yaxis.range]]);
  });
}

function zoomTo(id, spans) {
  shown[id] = spans;
  byId("unzoom").hidden = false;
  drawSide(id, pointGroups({ outlined: true })); // For ticks that suit the new range.
  drawMarks();
}

// How far across and up a side's axes a plan is, from 0 to 1 if it is in view.
function sharesOf(id, plan) {
  return shown[id].map(([from, to], k) => (plan[SIDES[id][k]] - from) / (to - from));
}

// A side as pointing.js needs it.
function chartOf(id) {
  const box = byId(id);
  const placer = () => {
    const width = box.clientWidth - MARGIN.l - MARGIN.r;
    const height = box.clientHeight - MARGIN.t - MARGIN.b;
    return (plan) => {
      if (!shown[id]) return null;
      const [across, up] = sharesOf(id, plan);
      return { x: MARGIN.l + across * width, y: MARGIN.t + (1 - up) * height };
    };
  };
  const shows = ({ plan }) => sharesOf(id, plan).every(isInView);
  const reveal = (plan) => {
    if (!shown[id] || shows({ plan })) return;
    const centred = (share, k) => {
      const [from, to] = shown[id][k];
      return [from, to].map((end) => end + (isInView(share) ? 0 : (share - 0.5) * (to - from)));
    };
    zoomTo(id, sharesOf(id, plan).map(centred));
  };
  // A day's vehicle-hours take too many values to form columns.
  return { box, placer, shows, reveal, inColumns: !isDay && SIDES[id][0] === "vehicleHours" };
}

function drawSides() {
  const groups = pointGroups({ outlined: true });
  const spans = ranges();
  for (const id in SIDES) {
    shown[id] = SIDES[id].map((objective) => spans[objective]);
    drawSide(id, groups);
  }
  byId("unzoom").hidden = true;
  drawMarks();
}

// The marks lie over the chart, so that a new choice redraws none of its points.
function drawMarks() {
  for (const id in SIDES) {
    if (!shown[id]) return;
    const mark = (plan, kind, label) => {
      const [x, y] = sharesOf(id, plan);
      if (![x, y].every(isInView)) return null;
      const style = `left:${100 * x}%;bottom:${100 * y}%;color:${INK}`;
      return html("span", { class: `mark ${kind}`, style }, label);
    };
    const inset = [MARGIN.t, MARGIN.r, MARGIN.b, MARGIN.l].map((side) => `${side}px`).join(" ");
    byId(`${id}-marks`).style.inset = inset;
    fill(
      `${id}-marks`,
      ownMarked().map((plan) => mark(plan, "own", plan.mark)),
      state.pins.map((plan) => mark(plan, "pinned")),
      ringed() && mark(ringed(), "chosen"),
    );
  }
}

export function setUpFront2d() {
  for (const id in SIDES) setUpPointing(chartOf(id));
  byId("unzoom").addEventListener("click", drawSides);
  view(["left", "visitor", "edits", "colour", "closeUp", "viewport"], drawSides, { slow: true });
  view(["chosen", "pins", "edits"], drawMarks);
}
