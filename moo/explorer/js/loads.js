// Riders on a vehicle along the corridor, by line and direction, against the limit.

import { LOSS, lineColour } from "./colours.js";
import { alongLines, readable } from "./cursor.js";
import { data, isDay, stations, vehicle } from "./data.js";
import { byId, fill, html, swatch } from "./dom.js";
import { headroomElement, headroomText } from "./headroom.js";
import { describeLine, groupText, wayTitle } from "./line-words.js";
import { WAYS } from "./patterns.js";
import { wholeDay } from "./periods.js";
import { axis, plot, wholeTicks } from "./plot.js";
import { peakOf, ridersOf } from "./riders.js";
import { byKind, isGrouped } from "./service.js";
import { isOverloaded, loadLimit, state, view } from "./state.js";
import { hasLoads } from "./unfinished.js";
import { loadText, tripText } from "./words.js";

const DASHES = ["solid", "dash", "dot"];

// A look for each line, or for each kind of line: its words, and its lines by direction.
function looksOf(plan, lines) {
  if (isGrouped(plan))
    return byKind(lines).map((group, look) => ({ ...group, look, words: groupText(group) }));
  return lines.map((line) => ({
    look: line.at,
    lines: WAYS.map((way) => (line.ways.includes(way) ? [line] : [])),
    words: lines.length > 6 ? line.label : `${line.label} · ${describeLine(line)}`,
  }));
}

function drawDirection(id, way, looks, limit, highest) {
  const drawn = looks.flatMap(({ lines, look }) =>
    lines[way].map((line) => ({
      look,
      steps: [...stations.keys()]
        .slice(line.first, line.last)
        .map((segment) => ({ line, segment, x: segment + 1.5, y: line.loads[way][segment] })),
    })),
  );
  fill(`${id}-title`, wayTitle(way), !drawn.length && ": no line runs this way");
  byId(id).hidden = !drawn.length;
  if (!drawn.length) return;
  const traces = drawn.map(({ look, steps }) => ({
    mode: "lines",
    x: steps.flatMap(({ x }) => [x - 0.5, x + 0.5]),
    y: steps.flatMap(({ y }) => [y, y]),
    line: { color: lineColour(look), width: 2, dash: DASHES[look % DASHES.length] },
  }));
  const ends = [1, stations.length];
  const rule = { type: "line", xref: "paper", x0: 0, x1: 1, y0: limit, y1: limit };
  const layout = {
    xaxis: axis(way ? "← Station number" : "Station number →", {
      range: ends,
      ...wholeTicks(ends),
    }),
    yaxis: axis("Riders aboard", { range: [0, 1.08 * highest] }),
    shapes:
      limit === null
        ? []
        : [
            { ...rule, line: { color: LOSS, width: 1.5 } },
            {
              ...rule,
              type: "rect",
              y1: 1.08 * highest,
              fillcolor: LOSS,
              opacity: 0.1,
              line: { width: 0 },
            },
          ],
  };
  const tip = ({ line, segment, y }) => [
    `Line ${line.label}: ${loadText(y)} riders on a ${vehicle.one}`,
    tripText(segment + way, segment + 1 - way),
  ];
  plot(byId(id), traces, layout);
  readable(
    byId(id),
    alongLines(
      drawn.flatMap(({ steps }) => steps),
      tip,
    ),
  );
}

function headroomSentence(plan, limit, span) {
  const words = (headroom) => {
    const meaning =
      headroom < -data.constants.slack
        ? "demand must fall by that much"
        : `demand can grow by that much before a load passes ${limit}`;
    return ` The headroom is ${headroomText(headroom)}: ${meaning}.`;
  };
  return headroomElement(plan, limit, {
    span,
    words,
    meanwhile: " The headroom is still being worked out.",
  });
}

function drawLoads() {
  const plan = state.chosen;
  if (!plan || !hasLoads()) return;
  const { span } = state;
  const [{ lines }, peak, limit] = [ridersOf(plan, span), peakOf(plan, span), loadLimit()];
  // The whole day keeps Python's figure, so that it rounds as the tile's does.
  const fullest = span === wholeDay ? plan : { peakLoad: peak.load };
  const when = isDay ? `, in ${peak.period.name}` : "";
  const looks = looksOf(plan, lines);
  const entries = looks.map(({ words, look }) => [
    swatch(lineColour(look), `stroke ${DASHES[look % DASHES.length]}`),
    words,
  ]);
  if (limit !== null) entries.push([swatch(LOSS, "stroke"), `Limit of ${limit}`]);
  fill(
    "load-legend",
    entries.map((entry) => html("li", {}, entry)),
  );
  fill(
    "load-note",
    `The fullest ${vehicle.many} are line ${peak.line.label}'s, with ${loadText(peak.load)} riders ` +
      `aboard from ${stations[peak.from]} to ${stations[peak.to]}${when}. `,
    limit === null && html("b", {}, "Capacity not checked: no limit is set."),
    isOverloaded(fullest) && html("b", {}, `That is over the limit of ${limit}.`),
    plan.stranded
      ? " Stranded riders are left out."
      : limit !== null && headroomSentence(plan, limit, span),
  );
  const highest = Math.max(peak.load, limit ?? 0, 1);
  drawDirection("load-up", 0, looks, limit, highest);
  drawDirection("load-down", 1, looks, limit, highest);
}

export function setUpLoads() {
  view(["chosen", "limits", "span", "viewport"], drawLoads, { slow: true });
}
