// Boxes in which the weights are typed, as percentages.

import { byId, fill, html } from "./dom.js";
import { withWeight } from "./picking.js";
import { setWeights, state, view } from "./state.js";
import { OBJECTIVES } from "./words.js";

const NAMES = {
  time: "Travel time",
  deviation: OBJECTIVES.deviation.name,
  vehicles: OBJECTIVES.vehicleHours.name,
};
const boxes = [];

// The last two boxes typed in, the latest first, and the weights that they `made`.
let typed = { entries: [] };

const tidy = (value, decimals) => Number(value.toFixed(decimals));

// The weight typed before this one stays, as far as it fits, and the third takes the rest. So three
// that sum to 100 come out as typed, in any order. With none before it, the others keep proportion.
function percentsOf([latest, earlier], from) {
  const second = earlier?.which ?? (latest.which + 1) % 3;
  const wanted =
    earlier?.percent ?? tidy(100 * withWeight(from, latest.which, latest.percent / 100)[second], 2);
  const kept = Math.min(wanted, 100 - latest.percent);
  const percents = Array(3).fill(100 - latest.percent - kept);
  percents[latest.which] = latest.percent;
  percents[second] = kept;
  return percents;
}

function type(which, percent) {
  if (typed.made !== state.weights) typed = { entries: [], from: state.weights };
  const earlier = typed.entries.filter((entry) => entry.which !== which);
  typed.entries = [{ which, percent }, ...earlier].slice(0, 2);
  typed.made = percentsOf(typed.entries, typed.from).map((each) => tidy(each / 100, 12));
  setWeights(typed.made);
}

function drawBoxes() {
  boxes.forEach((box, which) => {
    const typing = box === document.activeElement && typed.made === state.weights;
    if (!typing) box.value = tidy(100 * state.weights[which], 2);
    box.ariaInvalid = "false";
  });
  fill("typed-note");
}

function labelledBox([name, label], which) {
  const input = () => {
    if (box.validity.valid) return type(which, box.valueAsNumber);
    // A box is empty on the way to most numbers.
    if (box.value === "" && !box.validity.badInput) return;
    box.ariaInvalid = "true";
    fill("typed-note", "That weight is not applied: give a number from 0 to 100.");
  };
  const limits = { min: 0, max: 100, step: "any", required: "" };
  const box = html("input", { type: "number", id: `typed-${name}`, ...limits, input });
  box.addEventListener("blur", () => box.ariaInvalid === "true" || drawBoxes());
  boxes.push(box);
  return html("label", {}, `${label} %`, box);
}

export function setUpTypedWeights() {
  const group = { id: "typed", role: "group", "aria-label": "The weights, typed" };
  byId("presets").before(
    html("div", group, Object.entries(NAMES).map(labelledBox)),
    html("p", { id: "typed-note", class: "alert", role: "status" }),
  );
  view(["weights"], drawBoxes);
}
