// Making elements. Strings among the children become text, never markup.

export function byId(id) {
  return document.getElementById(id);
}

function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== null && value !== undefined) made.setAttribute(name, value);
  }
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// Replace an element's children. The focus moves to the new control with the same `data-key`.
export function fill(id, ...children) {
  const box = byId(id);
  const key = box.contains(document.activeElement) && document.activeElement.dataset.key;
  box.replaceChildren(...children.flat().filter(Boolean));
  if (key) box.querySelector(`[data-key="${key}"]`)?.focus({ preventScroll: true });
}

export function button(label, key, click, attributes = {}) {
  return html("button", { type: "button", "data-key": key, click, ...attributes }, label);
}

// A plan's notation, which wraps between its lines before it wraps at a hyphen within one.
export function unbroken(text) {
  return text
    .split(" ")
    .flatMap((line) => [" ", html("span", { class: "unbroken" }, line)])
    .slice(1);
}

export function swatch(colour, shape = "dot") {
  return html("span", {
    class: `swatch ${shape}`,
    style: `color:${colour}`,
    "aria-hidden": "true",
  });
}

// Measures text in the box's typeface, and shortens it to a width.
export function measurer(box, pixels, weight = 400) {
  const context = document.createElement("canvas").getContext("2d");
  context.font = `${weight} ${pixels}px ${getComputedStyle(box).fontFamily}`;
  const known = new Map();
  const width = (text) =>
    known.get(text) ?? known.set(text, context.measureText(text).width).get(text);
  const fitted = (text, room) => {
    let letters = [...text].slice(0, 200);
    if (width(text) <= room) return text;
    while (letters.length && width(`${letters.join("")}…`) > room) letters = letters.slice(0, -1);
    return `${letters.join("")}…`;
  };
  return { width, fitted };
}

let pointer = { clientX: 0, clientY: 0 };
let anchor = null; // The mark that the tip belongs to. Without one, it follows the pointer.

// Names are shown here and not in plotly's labels, which it reads as HTML.
// The mark is shown for as long as its tip is.
export function showTipAt(mark, title, ...lines) {
  if (anchor) anchor.hidden = true;
  anchor = mark;
  if (anchor) anchor.hidden = false;
  fill("tip", html("strong", {}, title), ...lines.map((line) => html("div", {}, line)));
  byId("tip").hidden = false;
  placeTip();
}

export function hideTip() {
  byId("tip").hidden = true;
  if (anchor) anchor.hidden = true;
  anchor = null;
}

// Below a mouse's arrow, but above a mark or a finger, since the hand hides what is below.
function placeTip() {
  const tip = byId("tip");
  if (tip.hidden) return;
  const { x, y } = anchor?.getBoundingClientRect() ?? { x: pointer.clientX, y: pointer.clientY };
  const left = Math.min(x + 14, document.documentElement.clientWidth - tip.offsetWidth - 8);
  const [above, below] = [y - 16 - tip.offsetHeight, y + 18];
  const raised = anchor || pointer.pointerType === "touch";
  const goesAbove = raised ? above >= 0 : below + tip.offsetHeight >= innerHeight;
  tip.style.translate = `${left}px ${goesAbove ? above : below}px`;
}

export function setUpTip() {
  const follow = (event) => {
    pointer = event;
    // A finger lands without having left the last thing that it touched.
    const landed = event.type === "pointerdown" && event.pointerType === "touch";
    if (!landed && event.target.closest?.(".chart, #triangle, .stop")) placeTip();
    else hideTip();
  };
  addEventListener("pointermove", follow, true);
  addEventListener("pointerdown", follow, true);
  addEventListener("scroll", () => (anchor ? placeTip() : hideTip()), { passive: true });
  addEventListener("keydown", ({ key }) => key === "Escape" && hideTip());
}
