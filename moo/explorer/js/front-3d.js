// The front in three dimensions.

import { camera, turnByDrag, turnByKey } from "./camera.js";
import { INK, MUTED, RULE } from "./colours.js";
import { baseline, ownPlans, sum } from "./data.js";
import { byId } from "./dom.js";
import { hasWebGl, plot, wholeTicks } from "./plot.js";
import { markedPlans, pointGroups, pointHandlers, ranges, stepByKey } from "./points.js";
import { choose, state, view } from "./state.js";
import { OBJECTIVES } from "./words.js";

const AXES = { x: "vehicles", y: "deviation", z: "minutes" };
const SHORT_TITLES = { vehicles: "Buses", deviation: "× ideal", minutes: "Minutes" };

const SCALES = { cross: 0.95, diamond: 0.65 };
const FINGER_PIXELS = 20;
let pointed;
let inSight = false;
let outdated = true;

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
    label(state.chosen ?? baseline, { ...ring(16, 2.5), visible: Boolean(state.chosen) }),
    ...state.pins.map((plan) => label(plan, ring(13, 1.5))),
    ...ownPlans.map((plan) => label(plan, { text: `<b>${plan.mark}</b>`, xshift: 17 })),
    label(baseline, { ...pointer, text: baseline.label, bgcolor: "white", borderpad: 2 }),
  ];
}

function scene(box) {
  const [spans, narrow] = [ranges(), box.clientWidth < 560];
  const axes = Object.entries(AXES).map(([name, objective]) => [
    `${name}axis`,
    {
      title: {
        text: narrow ? SHORT_TITLES[objective] : OBJECTIVES[objective].axis,
        font: { size: 12, color: MUTED },
      },
      range: [...spans[objective]],
      ...(objective === "vehicles" && wholeTicks(spans[objective])),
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
    camera: camera(box),
    annotations: labels(),
    aspectmode: "manual",
    aspectratio: { x: 1.25, y: 1.1, z: 0.85 },
    dragmode: false,
  };
}

// The slowest view to draw, so it waits until it can be seen.
function drawFront3d() {
  if (!inSight || !outdated || state.viewport.brief) return;
  outdated = false;
  const box = byId("front-3d");
  const groups = pointGroups();
  const traces = groups.map(({ plans, marker }) => ({
    ...coordinates(plans),
    marker: { ...marker, size: marker.size * (SCALES[marker.symbol] ?? 0.55), line: { width: 0 } },
  }));
  // plotly scales by the span of its points and draws none without one, so two unseen ones give it.
  const spans = Object.entries(ranges());
  const corner = (end) => Object.fromEntries(spans.map(([name, span]) => [name, span[end]]));
  traces.push({ ...coordinates([0, 1].map(corner)), marker: { opacity: 0 }, hoverinfo: "skip" });
  const layout = { scene: scene(box), margin: { l: 0, r: 0, t: 0, b: 0 } };
  const { tip } = pointHandlers(groups, point);
  plot(box, traces, layout, { tip, leave: point });
}

function point(plan) {
  pointed = plan;
}

// plotly does not tell which point is under a finger, so the plans are projected as it draws them.
function touched(box, { clientX, clientY }) {
  const { glplot, dataScale } = box._fullLayout.scene._scene;
  const { model, view, projection } = glplot.cameraParams;
  const times = (vector, matrix) =>
    vector.map((_, row) => sum(vector.map((value, column) => matrix[4 * column + row] * value)));
  const { left, top, width, height } = box.getBoundingClientRect();
  let [nearest, least] = [null, FINGER_PIXELS];
  for (const plan of [...markedPlans, ...state.left]) {
    const place = Object.values(AXES).map((objective, k) => plan[objective] * dataScale[k]);
    const [x, y, , w] = [model, view, projection].reduce(times, [...place, 1]);
    const across = left + (width * (1 + x / w)) / 2 - clientX;
    const distance = Math.hypot(across, top + (height * (1 - y / w)) / 2 - clientY);
    if (distance < least) [nearest, least] = [plan, distance];
  }
  return nearest;
}

// plotly's own click in 3D fires as a drag begins, and misses a tap that is shorter than a frame.
async function chooseAt(box, release) {
  const nextFrame = () => new Promise(requestAnimationFrame);
  await nextFrame();
  await nextFrame();
  const plan = release.pointerType === "touch" && box.on ? touched(box, release) : pointed;
  if (plan) choose(plan);
}

export function setUpFront3d() {
  const box = byId("front-3d");
  byId("front-3d-figure").hidden = !hasWebGl;
  byId("no-webgl").hidden = hasWebGl;
  if (!hasWebGl) return;
  box.addEventListener("keydown", (event) => turnByKey(event) || stepByKey(event));
  turnByDrag(box, (release) => chooseAt(box, release));
  const watch = (entries) => {
    inSight = entries.at(-1).isIntersecting;
    drawFront3d();
  };
  new IntersectionObserver(watch, { rootMargin: "1200px 0px 1200px" }).observe(box);
  const redraw = () => {
    outdated = true;
    drawFront3d();
  };
  view(["left", "chosen", "pins", "closeUp", "viewport"], redraw, { slow: true });
}
