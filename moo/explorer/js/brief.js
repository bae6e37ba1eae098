// Printing, which turns the page into a brief.

import { drawDecision } from "./brief-decision.js";
import { byId } from "./dom.js";
import { settle, setViewport, state, update, view } from "./state.js";
import { AWAITED, workFor } from "./work.js";

const PRINT_WAIT_MS = 5000; // For a headroom that is still being worked out.

// The brief is a class and not a media query, so that charts can be measured and drawn for it.
function showBrief(brief) {
  if (brief) {
    // The plan must not change once the brief is drawn.
    if (state.rebalancing) update({ rebalancing: null });
    workFor(Infinity, AWAITED);
  }
  document.body.classList.toggle("brief", brief);
  setViewport(byId("page").clientWidth, brief);
  settle();
  if (brief) workFor(PRINT_WAIT_MS);
}

// The first page quotes other views, so this is set up after them.
export function setUpBrief() {
  byId("print").addEventListener("click", () => print());
  let printing = false;
  for (const moment of ["beforeprint", "afterprint"]) {
    addEventListener(moment, () => {
      printing = moment === "beforeprint";
      showBrief(printing);
    });
  }
  // For tools that only emulate print. In a real one, Chromium flips this query back and forth.
  matchMedia("print").addEventListener("change", ({ matches }) => printing || showBrief(matches));
  const needs = ["chosen", "choice", "weights", "limits", "robust", "holds", "span", "viewport"];
  view(needs, drawDecision, { slow: true });
}
