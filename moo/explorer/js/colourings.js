// What the colours of the front's points mean: a plan's family, or how often it holds.

import { OTHER, PALETTE, rankedFamilies } from "./colours.js";
import { byId, fill } from "./dom.js";
import { describeFamily } from "./line-words.js";
import { neededFor } from "./robust.js";
import { state, update, view } from "./state.js";
import { recordOf, study } from "./study.js";
import { KEEPS, UNCHECKED } from "./study-words.js";
import { capitalised, counted } from "./words.js";

// From matplotlib's magma: they darken in order, and none is a family's colour.
const BANDS = [
  { least: 0.9, colour: "#2c115f", words: "90% or more" },
  { least: 0.75, colour: "#721f81", words: "75% to 90%" },
  { least: 0.5, colour: "#b73779", words: "50% to 75%" },
  { least: 0.25, colour: "#f1605d", words: "25% to 50%" },
  { least: 0, colour: "#feb078", words: "under 25%" },
];

function familyName(family) {
  if (family.colour === OTHER) return "Other families";
  const lines = family.lines.length;
  return `${family.number} · ${lines > 3 ? counted(lines, "line") : describeFamily(family)}`;
}

function holdsColour(plan) {
  const record = recordOf(plan);
  if (!record) return OTHER;
  return BANDS.find(({ least }) => !least || record.holds >= neededFor(least)).colour;
}

// `colours` go from the lowest drawn to the highest. `legend` gives colours with their words.
const COLOURINGS = {
  family: {
    colours: [OTHER, ...PALETTE.toReversed()],
    colourOf: (plan) => plan.family?.colour ?? OTHER,
    legend: (present) =>
      rankedFamilies
        .slice(0, PALETTE.length + 1)
        .filter(({ colour }) => present.has(colour))
        .map((family) => [family.colour, familyName(family)]),
  },
  holds: {
    colours: [OTHER, ...BANDS.map(({ colour }) => colour).toReversed()],
    colourOf: holdsColour,
    legend: (present) => [
      ...BANDS.map(({ colour, words }, at) => [
        colour,
        at ? capitalised(words) : `${capitalised(KEEPS)} in ${words}`,
      ]),
      ...(present.has(OTHER) ? [[OTHER, "Not studied"]] : []),
    ],
  },
};

export function colouring() {
  return COLOURINGS[state.colour];
}

export function setUpColourings() {
  if (!study) return;
  const menu = byId("colouring");
  const unchecked = study.capacityChecked ? "" : ` (${UNCHECKED})`;
  const meanings = {
    family: byId("colour-meaning").textContent,
    holds: `A colour is the share of the study's scenarios in which the plan ${KEEPS}${unchecked}.`,
  };
  const asOnTheFront = byId("as-on-the-front").textContent;
  menu.options[1].text = `how often each ${KEEPS}`;
  menu.addEventListener("change", () => update({ colour: menu.value }));
  view(["colour"], () => {
    menu.value = state.colour;
    fill("colour-meaning", meanings[state.colour]);
    fill("as-on-the-front", state.colour === "family" && asOnTheFront);
  });
}
