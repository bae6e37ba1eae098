// What all the plotly charts share.

import { INK, LOSS, MUTED, RULE } from "./colours.js";

// plotly's "Share chart" button would upload the data.
const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  scrollZoom: false,
  doubleClick: false, // A single tap counts as one, and would rescale the axes.
};

function detectWebGl() {
  const context = document.createElement("canvas").getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

export const hasWebGl = detectWebGl();

// plotly reads labels as HTML.
export function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function axis(title, more = {}) {
  return {
    title: { text: title, font: { size: 12, color: MUTED }, standoff: 8 },
    gridcolor: RULE,
    linecolor: RULE,
    zeroline: false,
    automargin: true,
    fixedrange: true,
    ...more,
  };
}

// Ticks for a count, which has no halves.
export function wholeTicks([least, most]) {
  return most - least < 8 ? { dtick: 1 } : {};
}

export function limitMarks(name, y) {
  if (y === null) return {};
  const [line, font] = [{ color: LOSS, width: 1.5 }, { color: LOSS }];
  const label = { xref: "paper", x: 0, xanchor: "left", yanchor: "bottom", showarrow: false };
  return {
    shapes: [{ type: "line", layer: "below", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, line }],
    annotations: [{ ...label, y, text: `${name} of ${y}`, font, bgcolor: "white" }],
  };
}

// Charts find what is pointed at themselves, since plotly's hover knows only the mouse.
export function plot(box, traces, layout) {
  if (!box.clientWidth) return;
  Plotly.react(
    box,
    traces.map((trace) => ({ hoverinfo: "none", ...trace })),
    {
      width: box.clientWidth,
      height: box.clientHeight,
      font: { family: getComputedStyle(box).fontFamily, size: 12, color: INK },
      margin: { l: 52, r: 12, t: 10, b: 44 },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      showlegend: false,
      hovermode: false,
      dragmode: false,
      ...layout,
    },
    CONFIG,
  );
}
