// An unfinished plan has no travel times. Each section that needs them says so, and keeps its place.

import { html } from "./dom.js";
import { lackText } from "./fault-words.js";
import { linesOf } from "./service.js";
import { state, view } from "./state.js";

// Loads are known even where riders are stranded, or too many.
export function hasLoads({ chosen, span } = state) {
  return !chosen.starved && linesOf(chosen, span).length > 0;
}

const hasTimes = () => !state.chosen.unfinished;
const SECTIONS = { "#loads": hasLoads, "#crowding, #gains, #stations": hasTimes };

export function setUpUnfinished() {
  for (const [selector, isKnown] of Object.entries(SECTIONS)) {
    for (const section of document.querySelectorAll(selector)) {
      const note = section.appendChild(html("p", { class: "lack" }));
      view(["chosen", "span"], () => {
        const lacking = Boolean(state.chosen) && !isKnown();
        section.classList.toggle("lacking", lacking);
        note.replaceChildren(
          lacking
            ? `These figures return once the plan is finished. For now, ${lackText(state.chosen)}.`
            : "",
        );
      });
    }
  }
}
