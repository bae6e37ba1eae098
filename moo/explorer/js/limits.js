// The limits, which every view obeys.

import { baseline, extent, found, front, hasCost, isDay, vehicle } from "./data.js";
import { byId, fill } from "./dom.js";
import { onSliderMove } from "./gestures.js";
import { wholeDay } from "./periods.js";
import { BASELINE, capsOf, LIMITED, mostOf, NO_LIMITS, tightestLimit, within } from "./picking.js";
import { state, undoer, update, view } from "./state.js";
import { amountText, counted, figure, fleetText, listed } from "./words.js";

const inFull = (most) => most.toLocaleString("en", { maximumFractionDigits: 20 });
const amount = (most, of) => (most === BASELINE ? amountText(baseline[of]) : inFull(most));
const whose = (most) => (most === BASELINE ? "the baseline's " : "");
// A `budget` may be the baseline's figure, and has a tick for that.
export const CAPS = {
  vehicles: { whole: true, words: (most) => fleetText({ vehicles: most }) },
  lines: { whole: true, words: (most) => counted(most, "line") },
  load: { words: (most) => `${inFull(most)} riders on a ${vehicle.one}` },
  km: {
    budget: true,
    words: (most) => `${whose(most)}${amount(most, "vehicleKm")} vehicle-km ${wholeDay.per}`,
  },
  ...(hasCost && {
    cost: {
      budget: true,
      words: (most) => `${whose(most) || "a "}cost of ${amount(most, "cost")} ${wholeDay.per}`,
    },
  }),
};

// The least and the most of these plans, each as the tightest whole limit that the plan keeps.
function wholeExtent(plans, name) {
  return extent(plans.map((plan) => plan[LIMITED[name].of])).map(tightestLimit);
}

export function limitsText(limits) {
  const parts = capsOf(limits).map((name) => `at most ${CAPS[name].words(limits[name])}`);
  return listed(limits.beats ? ["better than the baseline on all three", ...parts] : parts);
}

// The first limit that leaves nothing, and the nearest value that would leave something.
function whyNone() {
  const applied = { ...NO_LIMITS, beats: state.limits.beats };
  let plans = within(found, applied);
  if (!plans.length) return "No plan beats the baseline on all three objectives.";
  for (const [name, cap] of Object.entries(CAPS)) {
    const others = limitsText(applied);
    const [least] = wholeExtent(plans, name);
    applied[name] = state.limits[name];
    plans = within(plans, applied);
    if (plans.length) continue;
    return (
      `No plan has at most ${cap.words(applied[name])}${others && ` with the other limits (${others})`}. ` +
      `The nearest has ${cap.words(least)}.`
    );
  }
}

function isSound(box) {
  return box.validity.valid && (box.value === "" || box.value > 0);
}

function drawLimits() {
  const { limits, left } = state;
  for (const name in CAPS) {
    const [box, slider] = [byId(`limit-${name}`), byId(`limit-${name}-slider`)];
    const typing = box === document.activeElement && isSound(box);
    const [most, ticked] = [mostOf(limits, name), limits[name] === BASELINE];
    const shown = ticked ? amountText(most).replaceAll(",", "") : most;
    if (!typing || Number(box.value) !== (limits[name] ?? 0)) box.value = shown ?? "";
    box.ariaInvalid = "false";
    slider.value = most ?? slider.max;
    if (CAPS[name].budget) byId(`limit-${name}-baseline`).checked = ticked;
  }
  byId("limit-beats").checked = limits.beats;
  const text = limitsText(limits);
  byId("clear-limits").disabled = !text;
  byId("limits-note").classList.toggle("alert", !left.length);
  const fewer = left.filter((plan) => plan.fewer).length;
  const more = fewer ? `, and ${figure(fewer)} more from the fronts of fewer lines` : "";
  const count = `${figure(left.length - fewer)} of ${counted(front.length, "plan")} left${more}.`;
  fill("limits-note", left.length ? count : whyNone());
  fill("brief-limits", text && `Limits: ${text}. `, !left.length && whyNone());
}

export function setUpLimits() {
  const set = (name, value) => update({ limits: { ...state.limits, [name]: value } });
  for (const [name, cap] of Object.entries(CAPS)) {
    const [box, slider] = [byId(`limit-${name}`), byId(`limit-${name}-slider`)];
    const [least, most] = wholeExtent(found, name);
    Object.assign(slider, { min: least, max: most, disabled: least === most });
    onSliderMove(slider, (value) => set(name, value < most ? value : null), undoer);
    if (cap.budget) {
      const tick = byId(`limit-${name}-baseline`);
      tick.addEventListener("change", () => set(name, tick.checked ? BASELINE : null));
      fill(`limit-${name}-today`, amountText(baseline[LIMITED[name].of]));
    }
    box.addEventListener("input", () => {
      if (isSound(box)) return set(name, +box.value || null);
      box.ariaInvalid = "true";
      byId("clear-limits").disabled = false;
      byId("limits-note").classList.add("alert");
      const held = state.limits[name];
      fill(
        "limits-note",
        `That limit is not applied: give a ${cap.whole ? "whole " : ""}number above 0.`,
        held !== null && ` The limit is still ${cap.words(held)}.`,
      );
    });
  }
  if (isDay) byId("limit-vehicles").labels[0].append(" at the peak");
  byId("cost-limit").hidden = !hasCost;
  byId("limit-beats").addEventListener("change", ({ target }) => set("beats", target.checked));
  // A copy, so that a box in error is redrawn even if no limit is in force.
  byId("clear-limits").addEventListener("click", () => update({ limits: { ...NO_LIMITS } }));
  view(["limits"], drawLimits);
}
