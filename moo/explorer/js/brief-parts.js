// What the brief's first page is made of: its own parts, and quotations of other views.

import { baseline } from "./data.js";
import { html } from "./dom.js";

// A board knows today's service, but a baseline need not be that.
export const BEFORE = baseline.today ? "today" : "the baseline";

export function part(heading, ...content) {
  return html("section", {}, html("h2", {}, heading), ...content);
}

export function table(kind, headings, ...bodies) {
  const head = headings.map((name) => html("th", { scope: "col" }, name));
  return html("table", { class: kind }, html("thead", {}, html("tr", {}, head)), ...bodies);
}

export function row(name, ...cells) {
  const cell = (content) => html("td", {}, content);
  return html("tr", {}, html("th", { scope: "row" }, name), cells.map(cell));
}

// The first page says what these do, so they are left out of the pages that follow.
export function supersede(...elements) {
  for (const element of elements) element.classList.add("superseded");
}

export function supersedeNone() {
  for (const element of document.querySelectorAll(".superseded")) {
    element.classList.remove("superseded");
  }
}

// A plan's notation, given as an aside, means nothing to a board.
function dropBracketed(notation) {
  const { previousSibling: before, nextSibling: after } = notation;
  if (!before?.data?.endsWith(" (")) return;
  [before.data, after.data] = [before.data.slice(0, -2), after.data.slice(1)];
  notation.remove();
}

// A copy of an element's content, without what only a screen can use. Empty if it says nothing.
export function quote(element) {
  const copy = element.cloneNode(true);
  for (const each of copy.querySelectorAll(".screen-only, [hidden]")) each.remove();
  for (const each of copy.querySelectorAll("button")) each.replaceWith(each.textContent);
  for (const each of copy.querySelectorAll("code:has(.unbroken)")) dropBracketed(each);
  for (const each of copy.querySelectorAll("[id]")) each.removeAttribute("id");
  supersede(element);
  return copy.textContent.trim() ? [...copy.childNodes] : [];
}
