// The front's plans as plotly's points, alike in 2D and 3D.

import { reservation } from "./against-baseline.js";
import { colouring } from "./colourings.js";
import { INK, OTHER } from "./colours.js";
import { baseline, extent, front, ownPlans } from "./data.js";
import { byId, fill, html, swatch } from "./dom.js";
import { beatsBaseline } from "./picking.js";
import { state, update, view } from "./state.js";

const CROWDED = 2000;
const RIM = { color: "white", width: 1 };
export const isCrowded = front.length > CROWDED;

// The reader's own: those given to the command, and those edited here.
export function ownMarked() {
  return [...ownPlans, ...state.edits];
}

export function markedPlans() {
  return [baseline, ...ownMarked()];
}

// The chosen plan, if it has a place on the front.
export function ringed() {
  return state.chosen?.unfinished ? null : state.chosen;
}

export function plansDrawn() {
  return state.visitor ? [...state.left, state.visitor] : state.left;
}

// By objective, the span of the plans that are left. A close-up leaves out the tenth with the
// fewest vehicles: a long tail of poor service that squeezes all the rest into a corner.
export function ranges() {
  let plans = plansDrawn().length ? plansDrawn() : front;
  if (state.closeUp) {
    plans = plans
      .toSorted((a, b) => a.vehicleHours - b.vehicleHours)
      .slice(Math.floor(plans.length / 10));
  }
  const spanOf = (objective) => {
    const [least, most] = extent([...plans, ...markedPlans()].map((plan) => plan[objective]));
    // A plan that is the baseline differs from it only by rounding, which is no span.
    const room = most - least > 1e-6 * most ? 0.07 * (most - least) : 0.05 * most;
    return [objective, [least - room, most + room]];
  };
  return Object.fromEntries(["minutes", "deviation", "vehicleHours"].map(spanOf));
}

// One group for each colour and size. The first is drawn first, and so lies lowest.
// Colours are nearly solid, since a faded blue is another family's.
// `outlined` lays ink under the plans that beat the baseline, so that a crowd of them has one edge.
export function pointGroups({ outlined = false } = {}) {
  const { colours, colourOf } = colouring();
  const groups = [false, true].flatMap((beats) =>
    colours.map((colour) => ({ beats, colour, plans: [] })),
  );
  const byLook = new Map(groups.map((group) => [group.colour + group.beats, group]));
  for (const plan of plansDrawn())
    byLook.get(colourOf(plan) + beatsBaseline(plan)).plans.push(plan);
  const size = isCrowded ? 4 : 6;
  const styled = ({ beats, colour, plans }) => ({
    plans,
    marker: beats
      ? { color: colour, size: size + 1, symbol: "diamond" }
      : { color: colour, size, opacity: colour === OTHER ? 0.55 : 0.9 },
  });
  const outline = {
    plans: outlined ? plansDrawn().filter(beatsBaseline) : [],
    marker: { color: INK, size: size + 4, symbol: "diamond" },
    hoverinfo: "skip",
  };
  return [
    ...groups.filter(({ beats }) => !beats).map(styled),
    outline,
    ...groups.filter(({ beats }) => beats).map(styled),
    { plans: [baseline], marker: { color: INK, size: 14, symbol: "cross", line: RIM } },
    { plans: ownMarked(), marker: { color: INK, size: 10, symbol: "square", line: RIM } },
  ].filter(({ plans }) => plans.length);
}

function outsideCloseUp(plan) {
  if (!plan || !state.closeUp) return false;
  const outside = ([objective, [least, most]]) => plan[objective] < least || plan[objective] > most;
  return Object.entries(ranges()).some(outside);
}

function drawLegend() {
  const { colourOf, legend } = colouring();
  const present = new Set(state.left.map(colourOf));
  const entries = legend(present).map(([colour, words]) => [swatch(colour), words]);
  const winners = state.left.filter((plan) => plan.beats);
  if (winners.length) {
    const words = `Beats the baseline on all three${reservation(winners)}`;
    entries.push([swatch(INK, "diamond hollow"), words]);
  }
  const chosen = outsideCloseUp(ringed())
    ? html("b", {}, "Chosen: outside this close-up")
    : "Chosen";
  entries.push([swatch(INK, "cross"), "Baseline"], [swatch(INK, "ring"), chosen]);
  if (state.pins.length) entries.push([swatch(INK, "ring dashed"), "Pinned"]);
  if (ownPlans.length) entries.push([swatch(INK, "square"), "Your own, by number"]);
  if (state.edits.length) entries.push([swatch(INK, "square"), "E · Edited"]);
  fill(
    "front-legend",
    entries.map((entry) => html("li", {}, entry)),
  );
}

export function setUpLegend() {
  byId("close-up").addEventListener("change", ({ target }) => update({ closeUp: target.checked }));
  view(["closeUp"], () => Object.assign(byId("close-up"), { checked: state.closeUp }));
  view(["left", "chosen", "edits", "pins", "closeUp", "colour"], drawLegend);
}
