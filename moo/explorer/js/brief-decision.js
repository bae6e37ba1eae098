// The brief's first page: the decision, for a reader who has met none of the page's terms.

import { changesParts } from "./brief-changes.js";
import { linesPart } from "./brief-lines.js";
import { quote, supersedeNone } from "./brief-parts.js";
import { risksPart } from "./brief-risks.js";
import { baseline } from "./data.js";
import { byId, fill, html } from "./dom.js";
import { state } from "./state.js";

const SHEET_PIXELS = 930; // The height of Letter paper within the margins, and some to spare.

function reason() {
  const source = byId("reason").cloneNode(true);
  // Its button is no part of a sentence.
  for (const each of source.querySelectorAll("button")) each.remove();
  const words = source.textContent;
  // The reason for a plan of the front gives the limits itself.
  const limits = words.includes("within your limits") ? [] : quote(byId("brief-limits"));
  return html(
    "p",
    {},
    quote(source),
    " ",
    limits,
    words.includes("front") && " The front is the set of best trade-offs that the search found.",
    state.chosen &&
      baseline.today &&
      " “Today” means the baseline, the service that is stated for this corridor.",
  );
}

export function drawDecision() {
  supersedeNone();
  if (!state.viewport.brief) return fill("decision");
  const plan = state.chosen;
  fill(
    "decision",
    html("h1", {}, html("bdi", {}, document.title), plan && [": ", html("bdi", {}, plan.label)]),
    html("p", { class: "proposal" }, quote(byId("sentence"))),
    reason(),
    plan && [linesPart(plan), changesParts(plan)],
    risksPart(plan),
  );
  // Larger type, where that still takes one sheet.
  const box = byId("decision");
  box.classList.add("roomy");
  box.classList.toggle("roomy", box.offsetHeight <= SHEET_PIXELS);
}
