// The map's stops as controls, for a mouse, a finger and the keyboard.

import { lineLabel, stations } from "./data.js";
import { byId, fill, hideTip, showTipAt, svg } from "./dom.js";
import { amend, shownRows } from "./editing.js";
import { wayOf } from "./gestures.js";
import { towards } from "./line-words.js";
import { state } from "./state.js";
import { clicked, effectAt, findEffects } from "./stop-effects.js";

export const BUTTON_HEIGHT = 36;
export const TRACK_LEVEL = 12; // Below the top of its buttons.
const STEPS_WITH_SHIFT = 10;

let grid = []; // By track and station, the stop with its `element`.
let tabStop = [0, 0]; // The one that Tab reaches.
let pointed = null; // The place of the one whose tip is shown.

const stopAt = (place) => place && grid[place[0]]?.[place[1]];

function title({ line, station, stopping, way }) {
  const verb = stopping ? "Drop" : "Add";
  const where = `${stations[station]}\u200e ${stopping ? "from" : "to"} ${lineLabel(line.at)}`;
  if (way !== null && line.first < station && station < line.last)
    return `${verb} ${where}, ${towards(way)}`;
  const isEnd = station <= line.first || station >= line.last;
  return `${verb} ${where}${isEnd ? ", which moves its end" : ""}`;
}

function showTip(stop) {
  const words = effectAt(stop, true)?.words ?? ["Working it out…"];
  showTipAt(stop.element, title(stop), ...words);
  if (stop.element === document.activeElement) fill("tip-spoken", words.join(". "));
}

function drawEffect(stop) {
  const effect = effectAt(stop);
  if (!effect) return;
  stop.element.dataset.effect = effect.tone;
  stop.element.lastChild.textContent = effect.sign;
  if (stop === stopAt(pointed)) showTip(stop);
}

function point(place) {
  pointed = place;
  if (stopAt(place)) showTip(stopAt(place));
  else hideTip();
}

function click(stop) {
  amend(clicked(shownRows(), stop));
}

function press(event, stop) {
  const [track, station] = stop.place;
  if (event.key === "Escape") pointed = null;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const [right, down] = wayOf(event) ?? [0, 0];
  const next =
    { Home: 0, End: Infinity }[event.key] ??
    station + right * (event.shiftKey ? STEPS_WITH_SHIFT : 1);
  if ([" ", "Enter"].includes(event.key)) click(stop);
  else if (next === station && !down) return;
  else stopAt([track + down, Math.max(0, Math.min(next, stations.length - 1))])?.element.focus();
  event.preventDefault();
}

function focus(stop) {
  stopAt(tabStop)?.element.setAttribute("tabindex", -1);
  stop.element.setAttribute("tabindex", 0);
  tabStop = stop.place;
  if (stop.element.matches(":focus-visible")) point(stop.place);
}

export function clearStopButtons() {
  grid = [];
}

// A track of the editor has its `line`, and its `number` among the editor's tracks.
export function stopButton({ line, way, shares, number }, station, x, y, width) {
  const own = state.oneWay ? way : null;
  const stopping = shares[station] > 0;
  const key = [line.row, station, own, stopping].join("-");
  const stop = { key, line, station, stopping, way: own, place: [number, station] };
  const direction = way === null ? "" : `, ${towards(way)}`;
  stop.element = svg(
    "g",
    {
      class: "stop",
      role: "checkbox",
      "aria-checked": stopping,
      "aria-label": `${lineLabel(line.at)} stops at ${stations[station]}${direction}`,
      "data-key": `stop${number}-${station}`,
      tabindex: -1,
    },
    svg("rect", { x: x - width / 2, y: y - TRACK_LEVEL, width, height: BUTTON_HEIGHT - 1, rx: 4 }),
    !stopping && svg("circle", { cx: x, cy: y, r: 2 }),
    svg("text", { x, y: y + 19, "aria-hidden": "true" }),
  );
  grid[number] ??= [];
  grid[number][station] = stop;
  return stop.element;
}

// Call it once the map is drawn, with its buttons or with none.
export function showStopButtons() {
  const stops = grid.flat();
  if (!stopAt(tabStop)) tabStop = [0, 0];
  stopAt(tabStop)?.element.setAttribute("tabindex", 0);
  // A line that skips no station has the least to gain, so it comes last.
  const isLocal = ({ line }) => Math.max(...line.counts) === stations.length;
  const inOrder = stops.toSorted((one, other) => isLocal(one) - isLocal(other));
  findEffects(stops.length ? shownRows() : null, inOrder, (found) => {
    for (const stop of stops) if (stop.key === found.key) drawEffect(stop);
  });
  for (const stop of stops) drawEffect(stop);
  if (pointed) point(stopAt(pointed) && pointed);
}

export function setUpStopButtons() {
  const on = (name, act) =>
    byId("strip-map").addEventListener(name, (event) => {
      const element = event.target.closest(".stop");
      const stop = element && grid.flat().find((each) => each.element === element);
      if (stop) act(stop, event);
    });
  on("click", click);
  on("keydown", (stop, event) => press(event, stop));
  on("focusin", focus);
  on("pointerover", (stop, { pointerType }) => pointerType === "mouse" && point(stop.place));
  on("pointerout", () => point(null));
  on("focusout", (stop) => stop.element.matches(":hover") || point(null));
}
