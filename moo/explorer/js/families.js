// The table of families: the few sets of lines behind the many plans.

import { runningMore } from "./against-baseline.js";
import { rankedFamilies } from "./colours.js";
import { extent } from "./data.js";
import { button, byId, fill, html, swatch } from "./dom.js";
import { describeFamily } from "./line-words.js";
import { miniature } from "./miniature.js";
import { pick } from "./picking.js";
import { choose, state, view } from "./state.js";
import { counted, figure, RESOURCE } from "./words.js";

const FIRST_ROWS = 8;
const MORE_ROWS = 50;
let familyRows = FIRST_ROWS;

function familyRow(family, plans) {
  const span = (objective, decimals) => {
    const ends = extent(plans.map((plan) => plan[objective])).map((end) => figure(end, decimals));
    return [...new Set(ends)].join("–");
  };
  const best = () => choose(pick(plans, state.weights));
  const name = [swatch(family.colour), `Family ${family.number}`];
  const winners = plans.filter((plan) => plan.beats);
  const more = runningMore(winners);
  const cell = (heading, text) => html("td", { "data-heading": heading }, text);
  return html(
    "tr",
    { "aria-current": family === state.chosen?.family },
    html("th", { scope: "row" }, button(name, `family${family.number}`, best, { class: "link" })),
    html("td", { class: "words" }, describeFamily(family), miniature(family.lines)),
    cell("Plans", figure(plans.length)),
    cell(RESOURCE, span("vehicleHours", 0)),
    cell("Average trip (min)", span("minutes", 2)),
    cell("Vehicle-km", span("vehicleKm", 0)),
    cell("Beat the baseline", [
      figure(winners.length),
      more ? html("small", {}, ` (${figure(more)} with more km)`) : "",
    ]),
  );
}

function drawFamilies() {
  const members = Map.groupBy(state.left, (plan) => plan.family);
  const present = rankedFamilies.filter((family) => members.has(family));
  const listed = present.filter((family, at) => at < familyRows || family === state.chosen?.family);
  fill(
    "families",
    listed.map((family) => familyRow(family, members.get(family))),
  );
  const rest = present.length - listed.length;
  byId("more-families").hidden = !rest;
  fill("more-families", `Show more (${counted(rest, "family", "families")} not listed)`);
}

export function setUpFamilies() {
  byId("more-families").addEventListener("click", () => {
    familyRows += Math.max(MORE_ROWS, familyRows);
    drawFamilies();
  });
  view(["left", "chosen"], drawFamilies, { slow: true });
}
