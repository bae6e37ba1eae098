// The front in three dimensions.

import { HOME, panned, plotlyCamera, projector, setLens } from "./camera.js";
import { INK, MUTED, RULE } from "./colours.js";
import { baseline, extent } from "./data.js";
import { byId, fill, hideTip, html } from "./dom.js";
import { hasWebGl, plot, wholeTicks } from "./plot.js";
import { setUpPointing, spotsInView } from "./pointing.js";
import { ownMarked, pointGroups, ranges, ringed } from "./points.js";
import { state, view } from "./state.js";
import { setUpSteering } from "./steering.js";
import { counted, figure, OBJECTIVES } from "./words.js";

const AXES = { x: "vehicleHours", y: "deviation", z: "minutes" };
const ASPECT = { x: 1.25, y: 1.1, z: 0.85 };
const SHORT_TITLES = {
  vehicleHours: OBJECTIVES.vehicleHours.name,
  deviation: "× ideal",
  minutes: "Minutes",
};

const SCALES = { cross: 0.95, diamond: 0.65 };
let inSight = false;
let outdated = true;
let spans; // By objective, the range of its axis as drawn.
let drawButtons;

// The view as pointing.js and steering.js need it.
const chart = { box: byId("front-3d"), camera: HOME, placer, shows, reveal, look };

function placer() {
  const project = projector(chart.camera, chart.box);
  const { clientWidth, clientHeight } = chart.box;
  const axes = Object.entries(AXES);
  return (plan) => {
    if (!spans) return null;
    const shares = axes.map(([, objective]) => {
      const [least, most] = spans[objective];
      return (plan[objective] - least) / (most - least) - 0.5;
    });
    const place = project(shares.map((share, k) => share * ASPECT[axes[k][0]]));
    if (!place) return null;
    const drawn = shares.every((share) => Math.abs(share) <= 0.5);
    const framed = Math.min(place.x, place.y, clientWidth - place.x, clientHeight - place.y) >= 0;
    return { ...place, drawn, framed };
  };
}

function shows({ drawn, framed }) {
  return drawn && framed;
}

function reveal(plan) {
  const [{ box, camera }, place] = [chart, placer()(plan)];
  if (!place?.drawn || place.framed) return;
  const toMiddle = [box.clientWidth / 2 - place.x, box.clientHeight / 2 - place.y];
  look(panned(camera, box, toMiddle, place));
}

function look(camera) {
  const { box } = chart;
  chart.camera = camera;
  hideTip();
  if (box.layout) Plotly.relayout(box, { "scene.camera": plotlyCamera(camera, box) });
  followCamera();
}

// A zoom takes the axes out of view, so their ranges are given in words.
function inViewText() {
  const plans = spotsInView(chart, state.left).map(({ plan }) => plan);
  const range = (objective) => {
    const { decimals, unit, name } = OBJECTIVES[objective];
    const ends = extent(plans.map((plan) => plan[objective])).map((end) => figure(end, decimals));
    return `${[...new Set(ends)].join("–")} ${unit || name.toLowerCase()}`;
  };
  const seen = plans.length
    ? `${counted(plans.length, "plan is", "plans are")} in view: ${Object.keys(OBJECTIVES).map(range).join(" · ")}.`
    : "no plan is in view.";
  const lost = plans.length && ringed() && !spotsInView(chart, [state.chosen]).length;
  const times = Number(chart.camera.zoom.toFixed(1));
  return `At ${times}× zoom, ${seen}${lost ? " The chosen plan is out of view." : ""}`;
}

function followCamera() {
  const { zoom, shift } = chart.camera;
  setLens(chart.camera, chart.box);
  drawButtons();
  fill("in-view", (zoom > 1 || shift.some(Boolean)) && inViewText());
}

function coordinates(plans) {
  const along = ([name, objective]) => [name, plans.map((plan) => plan[objective])];
  return {
    type: "scatter3d",
    mode: "markers",
    ...Object.fromEntries(Object.entries(AXES).map(along)),
  };
}

// Labels stay in front, where a point inside the cloud would be hidden. charts.css rounds the boxes
// into rings, and knows the chosen plan's as the first.
function labels() {
  const label = (plan, look) => ({
    ...Object.fromEntries(Object.entries(AXES).map(([name, objective]) => [name, plan[objective]])),
    showarrow: false,
    ...look,
  });
  const ring = (size, borderwidth) => ({
    text: " ",
    width: size,
    height: size,
    borderpad: 0,
    bordercolor: INK,
    borderwidth,
  });
  const pointer = { showarrow: true, ax: 0, ay: -55, arrowhead: 0, arrowwidth: 1, arrowcolor: INK };
  return [
    label(ringed() ?? baseline, { ...ring(16, 2.5), visible: Boolean(ringed()) }),
    ...state.pins.map((plan) => label(plan, ring(13, 1.5))),
    ...ownMarked().map((plan) => label(plan, { text: `<b>${plan.mark}</b>`, xshift: 17 })),
    label(baseline, { ...pointer, text: baseline.label, bgcolor: "white", borderpad: 2 }),
  ];
}

function scene(box) {
  const narrow = box.clientWidth < 560;
  const axes = Object.entries(AXES).map(([name, objective]) => [
    `${name}axis`,
    {
      title: {
        text: narrow ? SHORT_TITLES[objective] : OBJECTIVES[objective].axis,
        font: { size: 12, color: MUTED },
      },
      range: [...spans[objective]],
      ...(objective === "vehicleHours" && wholeTicks(spans[objective])),
      nticks: narrow ? 4 : 6,
      gridcolor: RULE,
      showbackground: true,
      backgroundcolor: "#f8f9fb",
      showspikes: false,
      zeroline: false,
    },
  ]);
  return {
    ...Object.fromEntries(axes),
    camera: plotlyCamera(chart.camera, box),
    annotations: labels(),
    aspectmode: "manual",
    aspectratio: { ...ASPECT },
    dragmode: false,
    hovermode: false,
  };
}

// The slowest view to draw, so it waits until it can be seen.
function drawFront3d() {
  if (!inSight || !outdated || state.viewport.brief) return;
  outdated = false;
  const [{ box }, before] = [chart, JSON.stringify(spans)];
  spans = ranges();
  // On other axes, the part that was enlarged holds other plans, or none.
  if (JSON.stringify(spans) !== before)
    chart.camera = { ...chart.camera, zoom: 1, shift: HOME.shift };
  const traces = pointGroups().map(({ plans, marker }) => ({
    ...coordinates(plans),
    marker: { ...marker, size: marker.size * (SCALES[marker.symbol] ?? 0.55), line: { width: 0 } },
  }));
  // plotly scales by the span of its points and draws none without one, so two unseen ones give it.
  const corner = (end) =>
    Object.fromEntries(Object.entries(spans).map(([name, span]) => [name, span[end]]));
  traces.push({ ...coordinates([0, 1].map(corner)), marker: { opacity: 0 }, hoverinfo: "skip" });
  const layout = { scene: scene(box), margin: { l: 0, r: 0, t: 0, b: 0 } };
  plot(box, traces, layout);
  followCamera();
}

export function setUpFront3d() {
  const { box } = chart;
  byId("front-3d-figure").hidden = !hasWebGl;
  byId("no-webgl").hidden = hasWebGl;
  if (!hasWebGl) return;
  box.classList.add("readable");
  box.after(html("p", { id: "in-view" }));
  drawButtons = setUpSteering(chart); // First, so that the keys that steer do not also choose.
  setUpPointing(chart);
  const watch = (entries) => {
    inSight = entries.at(-1).isIntersecting;
    drawFront3d();
  };
  new IntersectionObserver(watch, { rootMargin: "1200px 0px 1200px" }).observe(box);
  const redraw = () => {
    outdated = true;
    drawFront3d();
  };
  view(["left", "chosen", "edits", "pins", "colour", "closeUp", "viewport"], redraw, {
    slow: true,
  });
}
