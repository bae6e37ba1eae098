// The three sliders and their presets, and how far each can move before the choice changes.

import { data, front } from "./data.js";
import { button, byId, fill } from "./dom.js";
import { onSliderMove } from "./gestures.js";
import { leeway, rounded, withWeight } from "./picking.js";
import { picksRobustly, setWeights, state, undoer, view } from "./state.js";
import { setUpTypedWeights } from "./typed-weights.js";
import { weightText } from "./words.js";

const SLIDERS = ["time", "deviation", "vehicles"];
const PRESETS = {
  ...(data.weights.join() !== data.defaultWeights.join() && { "The run's": data.weights }),
  Default: data.defaultWeights,
  "Fastest trips": [1, 0, 0],
  "Nearest ideal": [0, 1, 0],
  Equal: [1 / 3, 1 / 3, 1 / 3],
  [`Save ${data.resource.name}`]: [0.4, 0.2, 0.4],
};

function drawSliders() {
  const { weights, left, picked, chosen } = state;
  SLIDERS.forEach((name, which) => {
    const slider = byId(`weight-${name}`);
    slider.value = 100 * weights[which];
    slider.ariaValueText = weightText(weights[which]);
    fill(`weight-${name}-value`, weightText(weights[which]));
    const shown = picked && picked === chosen && front.length > 1 && !picksRobustly();
    const [least, most] = shown ? leeway(picked, left, weights, which) : [0, 0];
    slider.style.setProperty("--from", least);
    slider.style.setProperty("--to", most);
    // Inwards, so that every weight in the stated range keeps the plan.
    const from = Math.min(weights[which], Math.ceil(1000 * least - 1e-6) / 1000);
    const to = Math.max(weights[which], Math.floor(1000 * most + 1e-6) / 1000);
    fill(
      `weight-${name}-range`,
      shown && `same plan from ${weightText(from)} to ${weightText(to)}`,
    );
  });
  const preset = ([name, values], at) => {
    const pressed = values.every((value, k) => Math.abs(value - weights[k]) < 1e-9);
    return button(name, `preset${at}`, () => setWeights(values), { "aria-pressed": pressed });
  };
  fill("presets", Object.entries(PRESETS).map(preset));
}

export function setUpWeights() {
  // The other two weights keep the proportion that they had when this slider was first moved.
  let held = {};
  SLIDERS.forEach((name, which) => {
    const move = (percent) => {
      if (held.which !== which || held.made !== state.weights)
        held = { which, from: state.weights };
      held.made = rounded(withWeight(held.from, which, percent / 100), 100, which);
      setWeights(held.made);
    };
    onSliderMove(byId(`weight-${name}`), move, undoer);
  });
  setUpTypedWeights();
  view(["weights", "left", "chosen", "robust", "holds"], drawSliders);
}
