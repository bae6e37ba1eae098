// A baseline that breaks down under crowding is shown without the crowding that breaks it.
// Each section that shows its figures says so.

import { baseline, isCrowded, isDay, vehicle } from "./data.js";
import { html } from "./dom.js";
import { periods } from "./periods.js";
import { state, view } from "./state.js";
import { listed } from "./words.js";

export const easedPeriods = periods.filter(({ at }) => isCrowded && baseline.eased[at]);

// By selector, the periods for which that section now shows the baseline's figures.
const inSpan = () => state.span.parts.map(({ period }) => period);
const ifChosen = () => (state.chosen === baseline ? inSpan() : []);
const SECTIONS = {
  "#front, #day, #all-plans": () => periods,
  "#plan, #gains, #stations, #brief-stations": inSpan,
  "#loads, #crowding, #brief-crowding": ifChosen,
  "#compare": () => (state.pins.length ? periods : []),
};

function easingText(shown) {
  const eased = easedPeriods.filter((period) => shown.includes(period));
  if (!eased.length) return "";
  const when = isDay ? ` in ${listed(eased.map(({ name }) => name))}` : "";
  const instant = eased.filter(({ at }) => baseline.eased[at].instant);
  const where =
    instant.length < eased.length ? ` in ${listed(instant.map(({ name }) => name))}` : "";
  const also = instant.length ? `, and with no time for boarding${where}` : "";
  return (
    `The baseline breaks down${when}, so it is shown as if its ${vehicle.many} never filled${also}. ` +
    "That makes it look better than it is."
  );
}

export function setUpEasedBaseline() {
  if (!easedPeriods.length) return;
  for (const [selector, shown] of Object.entries(SECTIONS)) {
    for (const section of document.querySelectorAll(selector)) {
      const note = html("p", { class: "help eased" });
      section.querySelector(":scope > .help").after(note);
      view(["chosen", "span", "pins"], () => note.replaceChildren(easingText(shown())), {
        slow: true,
      });
    }
  }
}
