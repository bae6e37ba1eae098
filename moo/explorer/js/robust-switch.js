// The switch to the robust pick, and the share of scenarios in which it must hold.

import { byId, fill } from "./dom.js";
import { setHolds, setRobust, state, view } from "./state.js";
import { study } from "./study.js";
import { KEEPS, shareText } from "./study-words.js";

function shareIn(box) {
  const share = Number((box.value / 100).toPrecision(12));
  return share > 0 && share <= 1 ? share : null;
}

function drawSwitch() {
  const box = byId("holds");
  byId("robust").checked = state.robust;
  if (shareIn(box) !== state.holds) box.value = Number.parseFloat(shareText(state.holds));
  box.ariaInvalid = "false";
  fill("holds-note");
}

export function setUpRobustSwitch() {
  if (!study) return;
  const box = byId("holds");
  fill("holds-verb", KEEPS);
  byId("robust").addEventListener("change", ({ target }) => setRobust(target.checked));
  box.addEventListener("input", () => {
    if (shareIn(box) !== null) {
      setHolds(shareIn(box));
      return drawSwitch();
    }
    box.ariaInvalid = "true";
    const still = `The share is still ${shareText(state.holds)}.`;
    fill("holds-note", `Give a number above 0, and at most 100. ${still}`);
  });
  view(["robust", "holds"], drawSwitch);
}
