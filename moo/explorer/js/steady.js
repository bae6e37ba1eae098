// What the reader is using stays where it is, though what lies above it changes in height.

import { byId } from "./dom.js";

const HELD = ":is(#controls, #front, #strip-map, #line-controls)";

// The page scrolls by as much as that part has moved. It cannot scroll above its top, so there the
// answer keeps its height instead. While the weights move, the answer never shrinks at all.
export function holdingStill(draw, { resized, editing }) {
  const answer = byId("answer");
  const held = resized
    ? null
    : (document.querySelector(`${HELD}:active`) ?? document.querySelector(`${HELD}:focus-within`));
  const top = held?.getBoundingClientRect().top;
  answer.style.minHeight = resized || editing ? "" : getComputedStyle(answer).height;
  draw();
  if (!held) return;
  const moved = () => held.getBoundingClientRect().top - top;
  if (scrollY + moved() < 0)
    answer.style.minHeight = `${answer.offsetHeight - scrollY - moved()}px`;
  scrollBy(0, moved());
}
