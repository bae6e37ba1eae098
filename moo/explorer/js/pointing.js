// Reading and choosing the plans of a chart by mouse, finger or arrow keys, alike in 2D and 3D.
//
// plotly's own hover and click know only the mouse, and prefer a plan's dot to the baseline's cross.

import { fill, hideTip, html, showTipAt } from "./dom.js";
import { onClick, wayOf } from "./gestures.js";
import { planTip } from "./plan-tip.js";
import { markedPlans, plansDrawn, ringed } from "./points.js";
import { choose, state } from "./state.js";

const REACH_PIXELS = 24;
const MARK_PIXELS = 8; // From the middle of the baseline's cross to the end of an arm.

// A spot is a plan with its `x` and `y`, in pixels from the chart's top left corner.
function spotsOf(placeOf, plans = [...markedPlans(), ...plansDrawn()]) {
  return plans.flatMap((plan) => {
    const place = placeOf(plan);
    return place ? { plan, ...place } : [];
  });
}

function cheapest(spots, cost, most = Infinity) {
  let [best, least] = [null, most];
  for (const spot of spots) {
    const each = cost(spot);
    if (each < least) [best, least] = [spot, each];
  }
  return best;
}

function closest(spots, { x, y }, reach) {
  return cheapest(spots, (spot) => Math.hypot(spot.x - x, spot.y - y), reach);
}

// The spots that can be seen, and so pointed at.
export function spotsInView(chart, plans) {
  return spotsOf(chart.placer(), plans).filter(chart.shows);
}

export function nearestInView(chart, place, reach = Infinity) {
  return closest(spotsInView(chart), place, reach);
}

// In a chart of columns, left and right go to the lowest plan of the next column, and up and down
// through a column, which reaches every plan. Otherwise it is the nearest that way, by straight ones
// first.
function nextSpot(spots, from, [right, down], inColumns) {
  const along = ({ x, y }) => right * (x - from.x) + down * (y - from.y);
  const aside = ({ x, y }) => Math.abs(down * (x - from.x) + right * (y - from.y));
  const ahead = spots.filter((spot) => along(spot) > 0);
  if (!inColumns) return cheapest(ahead, (spot) => along(spot) + 2 * aside(spot));
  const { x } = down ? from : (cheapest(ahead, along) ?? from);
  const column = ahead.filter((spot) => spot.x === x);
  return cheapest(column, down ? along : (spot) => -spot.y);
}

// `chart` has its `box`, and says whether its plans stand `inColumns`. Its `placer()` gives a function
// from a plan to its place, if it has one. It `shows(spot)` or not, and can `reveal(plan)`.
export function setUpPointing(chart) {
  const { box } = chart;
  const mark = html("span", { class: "cursor", hidden: "" });
  const hide = () => mark.hidden || hideTip();
  const show = (spot) => {
    if (!spot) return hide();
    box.append(mark);
    mark.style.translate = `${spot.x}px ${spot.y}px`;
    showTipAt(mark, ...planTip(spot.plan));
  };
  const spotAt = ({ clientX, clientY }) => {
    const { left, top } = box.getBoundingClientRect();
    const place = { x: clientX - left, y: clientY - top };
    const marked = closest(spotsInView(chart, markedPlans()), place, MARK_PIXELS);
    return marked ?? nearestInView(chart, place, REACH_PIXELS);
  };
  const step = (event) => {
    const way = wayOf(event);
    if (!way || event.defaultPrevented || !ringed()) return;
    event.preventDefault();
    const placeOf = chart.placer();
    const [spots, from] = [spotsOf(placeOf), placeOf(state.chosen)];
    const next = from && nextSpot(spots, from, way, chart.inColumns);
    if (next) choose(next.plan);
    chart.reveal(state.chosen);
    show(spotsInView(chart, [state.chosen])[0]);
    fill("tip-spoken", planTip(state.chosen).join(". "));
  };
  onClick(box, (press) => {
    const spot = spotAt(press);
    if (spot) choose(spot.plan);
    show(spot);
  });
  const listeners = {
    pointerdown: (event) => show(event.isPrimary && spotAt(event)),
    pointermove: (event) => show(!event.buttons && spotAt(event)),
    pointercancel: hide,
    pointerleave: ({ pointerType }) => pointerType === "mouse" && hide(),
    keydown: step,
    blur: hide,
  };
  for (const [name, listener] of Object.entries(listeners)) box.addEventListener(name, listener);
  // plotly would keep a finger from scrolling the page.
  box.addEventListener("touchstart", (event) => event.stopPropagation(), true);
}
