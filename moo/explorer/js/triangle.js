// The weight triangle: every mix of weights, coloured by the family of the plan that it picks.

import { sum } from "./data.js";
import { button, byId, fill, hideTip, html, showTipAt } from "./dom.js";
import { onFinger, wayOf } from "./gestures.js";
import { limitsText } from "./limits.js";
import { pick, regionOf, rounded, scaled } from "./picking.js";
import { planTip } from "./plan-tip.js";
import { robustPick } from "./robust.js";
import { picksRobustly, setWeights, state, undoer, view } from "./state.js";
import { paintWinners, placeOf, weightsAt } from "./winners.js";
import { weightsText } from "./words.js";

const GRID = 512;
const DARK = 350; // Red, green and blue, summed.

// A plan's colour as a pixel, shaded by an amount of its own, so that neighbours can be told apart.
// Dark colours darken and light ones pale, since a pale dark blue is another family's sky blue.
function pixelOf(plan) {
  const shade = 0.28 * ((plan.id * 0.618034) % 1);
  const colour = plan.family.colour.match(/\w\w/g).map((hex) => Number.parseInt(hex, 16));
  const towards = sum(colour) < DARK ? 0 : 255;
  const channels = colour.map((value) => value + (towards - value) * shade);
  return new Uint32Array(Uint8Array.of(...channels, 255).buffer)[0];
}

function drawWinners() {
  const image = new ImageData(GRID, GRID);
  const pixels = new Uint32Array(image.data.buffer);
  paintWinners(state.left, GRID, (plan, left, top, side) => {
    plan.pixel ??= pixelOf(plan);
    for (let row = top; row < top + side; row++) {
      pixels.fill(plan.pixel, row * GRID + left, row * GRID + left + side);
    }
  });
  const canvas = Object.assign(byId("triangle-winners"), { width: GRID, height: GRID });
  canvas.getContext("2d").putImageData(image, 0, 0);
}

function explanation(plan, region) {
  if (!plan) return [];
  if (picksRobustly())
    return ["The colours are those of the ordinary pick. Point at a mix to see its robust pick."];
  if (!plan.family) return ["Weights pick only among the plans of the front."];
  if (plan === state.picked)
    return [`The outline holds all the weights that pick plan ${plan.id}.`];
  if (plan.fewer && !state.left.includes(plan))
    return [`Plans of more lines beat plan ${plan.id}, so weights pick it only within a limit.`];
  if (!region) {
    const within = limitsText(state.limits) ? " within these limits" : "";
    return [
      `No weights would ever pick plan ${plan.id}${within}. No plan beats it on all ` +
        "three objectives, but at any weights another scores higher.",
    ];
  }
  return [
    `Your weights pick plan ${state.picked.id}. Plan ${plan.id} wins at about ${weightsText(region.weights)}. `,
    button("Use those weights", "use", () => setWeights(region.weights), { class: "link" }),
  ];
}

function drawRegion() {
  const plan = state.chosen;
  const region = plan?.family && !picksRobustly() ? regionOf(plan, state.left) : null;
  const points = (region?.corners ?? []).map((corner) => placeOf(corner).map((at) => 100 * at));
  byId("triangle-region").setAttribute("points", points.join(" "));
  fill("triangle-note", explanation(plan, region));
}

function moveTo(mark, weights) {
  const [x, y] = placeOf(weights);
  Object.assign(mark.style, { left: `${100 * x}%`, top: `${100 * y}%` });
}

function inside(weights) {
  return scaled(weights.map((weight) => Math.max(0, weight)));
}

// The weights under a pointer, and whether it is on the triangle or at least `near` it.
function pointedAt({ clientX, clientY }) {
  const { x, y, width, height } = byId("triangle").getBoundingClientRect();
  const exact = weightsAt((clientX - x) / width, (clientY - y) / height);
  return { weights: rounded(inside(exact), 1000), near: Math.min(...exact) > -0.05 };
}

function stepped([right, down]) {
  const move = [-2 * down, down - right, down + right];
  return rounded(inside(state.weights.map((weight, k) => weight + move[k] / 100)), 1000);
}

export function setUpTriangle() {
  const triangle = byId("triangle");
  const mark = triangle.appendChild(html("span", { class: "tip-place", hidden: "" }));
  const hide = () => mark.hidden || hideTip();
  const show = (weights) => {
    const plan = picksRobustly() ? robustPick({ ...state, weights }) : pick(state.left, weights);
    if (!plan) return hide();
    moveTo(mark, weights);
    showTipAt(mark, ...planTip(plan), `at ${weightsText(weights)}`);
  };
  const set = (weights) => {
    setWeights(weights);
    show(weights);
  };
  // A mouse sets the weights from its press onwards. A finger may be about to scroll.
  const point = (event) => {
    const { weights, near } = pointedAt(event);
    const mouse = event.pointerType === "mouse";
    if (mouse && near && event.type === "pointerdown") triangle.setPointerCapture(event.pointerId);
    if (mouse && triangle.hasPointerCapture(event.pointerId)) set(weights);
    else if (near) show(weights);
    else hide();
  };
  const step = (event) => {
    if (!wayOf(event)) return;
    event.preventDefault();
    set(stepped(wayOf(event)));
  };
  for (const moment of ["pointerdown", "pointermove"]) triangle.addEventListener(moment, point);
  for (const moment of ["pointercancel", "blur"]) triangle.addEventListener(moment, hide);
  triangle.addEventListener("keydown", step);
  const touch = (event) => {
    const { weights, near } = pointedAt(event);
    if (near || event.type === "pointermove") set(weights);
  };
  onFinger(triangle, touch, undoer);
  view(["left"], drawWinners, { slow: true });
  view(["chosen", "picked", "left", "robust", "holds"], drawRegion);
  view(["weights"], () => moveTo(byId("triangle-marker"), state.weights));
}
