// Who gains and who loses against the baseline.

import { GAIN, LOSS, OTHER } from "./colours.js";
import { onGrid, readable } from "./cursor.js";
import { extent, stations } from "./data.js";
import { byId, fill, html, measurer, swatch } from "./dom.js";
import { axis, plain, plot, wholeTicks } from "./plot.js";
import { againstBaseline } from "./riders.js";
import { state, view } from "./state.js";
import { figure, percent, signed, tripText } from "./words.js";

const LISTED_PAIRS = 3;
const LEAST_SQUARE = 9;
const AROUND_MATRIX = 130; // The axis title, the stations' numbers and the colour bar.

// The step at zero keeps a small loss orange, however great the largest gain is.
const SCALE = [
  [0, GAIN],
  [0.5 - 1e-9, "#cfe4f2"],
  [0.5, "#e4e6e9"],
  [0.5 + 1e-9, "#fbdcc0"],
  [1, LOSS],
];

function ridersText(riders) {
  return `${figure(riders, riders < 10 ? 1 : 0)} riders ${state.span.per}`;
}

function hoursText(hours) {
  return `${figure(hours, hours < 10 ? 1 : 0)} hours`;
}

function drawShares({ better, same, worse }) {
  const by = ({ share, minutes }) =>
    share ? `, by ${figure(Math.abs(minutes), 1)} min on average` : "";
  const groups = [
    [better, GAIN, ` of riders are better off${by(better)}`],
    [same, OTHER, " see no change"],
    [worse, LOSS, ` are worse off${by(worse)}`],
  ];
  const part = ([{ share }, colour]) =>
    html("span", { style: `width:${100 * share}%;background:${colour}` });
  const words = ([{ share }, colour, text]) =>
    html("li", {}, swatch(colour, "square"), html("span", {}, html("b", {}, percent(share)), text));
  fill("share-bar", groups.map(part));
  fill("shares", groups.map(words));
}

function drawPairs(id, { pairs }) {
  const size = ({ riders, minutes }) => Math.abs(riders * minutes);
  const largest = pairs.sort((one, other) => size(other) - size(one)).slice(0, LISTED_PAIRS);
  const item = ({ origin, to, riders, minutes }) =>
    html(
      "li",
      {},
      html(
        "span",
        {},
        tripText(origin, to),
        html(
          "small",
          {},
          `${ridersText(riders)}, ${hoursText(Math.abs(riders * minutes) / 60)} in all`,
        ),
      ),
      html("b", {}, `${signed(minutes, 1)} min`),
    );
  fill(id, largest.length ? largest.map(item) : html("li", {}, "None"));
}

function drawMatrix(change) {
  const box = byId("gains-matrix");
  const numbers = stations.map((_, at) => at + 1);
  const [least, most] = extent(change.flat().map(Number));
  const reach = Math.max(-least, most) || 1;
  const ticks = wholeTicks([1, stations.length]);
  const longest = Math.max(...stations.map(measurer(box, 12).width));
  const named =
    box.clientHeight - 60 >= 13 * stations.length &&
    longest < box.clientWidth / 2 &&
    box.clientWidth - longest - AROUND_MATRIX >= Math.max(200, LEAST_SQUARE * stations.length);
  const names = {
    tickvals: numbers,
    ticktext: stations.map((name, at) => `${plain(name)}  ${at + 1}`),
  };
  const trace = {
    type: "heatmap",
    x: numbers,
    y: numbers,
    z: change,
    zmin: -reach,
    zmax: reach,
    colorscale: SCALE,
    colorbar: {
      title: { text: "Minutes: − faster, + slower", side: "right" },
      thickness: 10,
      outlinewidth: 0,
      xpad: 4,
    },
  };
  const layout = {
    xaxis: axis("To station number", { showgrid: false, ...ticks }),
    yaxis: axis(named ? "From station" : "From station number", {
      showgrid: false,
      autorange: "reversed",
      ...(named ? names : ticks),
    }),
    margin: { l: 44, r: 76, t: 4, b: 44 },
  };
  const tip = ({ x, y }) => {
    const [minutes, riders] = [change[y - 1][x - 1], state.span.demand[y - 1][x - 1]];
    return [
      tripText(y - 1, x - 1),
      riders ? `${signed(minutes, 2)} min for ${ridersText(riders)}` : "Nobody makes this trip",
    ];
  };
  plot(box, [trace], layout);
  readable(box, onGrid(stations.length, { x: 2, y: 1 }, tip));
}

function drawGains() {
  if (!state.chosen || state.chosen.unfinished) return;
  const against = againstBaseline(state.chosen, state.span);
  drawShares(against);
  drawPairs("largest-gains", against.better);
  drawPairs("largest-losses", against.worse);
  drawMatrix(against.change);
}

export function setUpGains() {
  byId("gains-matrix").style.setProperty("--stations", stations.length);
  view(["chosen", "span", "viewport"], drawGains, { slow: true });
}
