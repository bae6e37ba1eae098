// Lines as small as a table's cell. One that differs by direction is a loop, with up on top.

import { stations } from "./data.js";
import { svg } from "./dom.js";
import { patternOf } from "./patterns.js";

const WIDTH = 280;
const STEP = WIDTH / stations.length;
const x = (at) => (at + 0.5) * STEP;

export function miniature(lines) {
  let [tracks, ticks, top] = ["", "", 4];
  for (const { stops, ways, first, last, alike } of lines.map(patternOf)) {
    const shown = alike ? [0] : ways;
    const bottom = top + 6 * (shown.length - 1);
    tracks += `M${x(first)} ${top}H${x(last)}V${bottom}H${x(first)}Z`;
    if (ways.length === 1) {
      const [tip, back] = ways[0] ? [x(first) + STEP / 2, 4] : [x(last) - STEP / 2, -4];
      tracks += `M${tip + back / 2} ${top - 3}l${-back} 3l${back} 3`;
    }
    for (const [row, way] of shown.entries()) {
      ticks += stops[way].map((stop, at) => (stop ? `M${x(at)} ${top + 6 * row}h0` : "")).join("");
    }
    top = bottom + 9;
  }
  return svg(
    "svg",
    { class: "miniature", viewBox: `0 0 ${WIDTH} ${top - 5}`, "aria-hidden": "true" },
    svg("path", { d: tracks }),
    svg("path", { d: ticks, "stroke-width": Math.min(5, 0.9 * STEP) }),
  );
}
