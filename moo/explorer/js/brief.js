// The printed brief.

import { isDay } from "./data.js";
import { byId } from "./dom.js";
import { settle, setViewport } from "./state.js";
import { workFor } from "./work.js";

const SHEET_PIXELS = 940; // The height of Letter paper within the margins, and some to spare.
const PRINT_WAIT_MS = 5000; // For a headroom that is still being worked out.

// The brief is a class and not a media query, so that charts can be measured and drawn for it.
function showBrief(brief) {
  byId("page").style.zoom = "";
  document.body.classList.toggle("brief", brief);
  setViewport(byId("page").clientWidth, brief);
  settle();
  if (brief) workFor(PRINT_WAIT_MS);
  // Shrunk to two sheets, a day's tables could not be read, so it takes as many as it needs.
  if (!brief || isDay) return;
  // The second sheet begins at the loads, or at the plan if both sheets are then shrunk less.
  const page = byId("page").getBoundingClientRect();
  const [atLoads, atPlan] = ["loads", "plan"].map((id) => {
    const { top, height } = byId(id).getBoundingClientRect();
    return height ? Math.min(1, SHEET_PIXELS / Math.max(top - page.top, page.bottom - top)) : 1;
  });
  byId("page").dataset.secondSheet = atPlan > atLoads ? "plan" : "loads";
  byId("page").style.zoom = Math.max(atLoads, atPlan);
}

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
}
