// Drawing groups of rows as a strip map. A long corridor wraps into bands, as text does.

import { stations, sum } from "./data.js";
import { measurer, svg } from "./dom.js";
import { WAY_NAMES } from "./patterns.js";
import { BUTTON_HEIGHT, stopButton, TRACK_LEVEL } from "./stop-buttons.js";

const LEAST_STEP = 16;
const LEAST_BUTTON_STEP = 25;
const EDITOR_WORDS_WIDTH = 235;
const LONGEST_NAME = 460;
const WIDE = 640; // From here, a line's words stand beside it and not above it.
const LEAST_WORDS_WIDTH = 215;
const MOST_KIND_WIDTH = 320;
const MOST_ROOMY_LINES = 6; // With more, each has one row of words and not two.
const TRACK_GAP = 13; // Between a row's two directions.

// A dot for both directions, or an arrowhead for one. It is small and solid where only some stop.
function stopMark({ way, shares }, at, x, y, radius) {
  const [some, size] = shares[at] < 1 ? ["some", 0.75 * radius] : [null, radius];
  if (way === null) return svg("circle", { cx: x, cy: y, r: size, class: some });
  const reach = way ? -size : size;
  const points = `${x - reach},${y - size} ${x + 1.2 * reach},${y} ${x - reach},${y + size}`;
  return svg("polygon", { points, class: some });
}

// A ring round a stop that only this line makes, and a cross where only the other does.
function changeMark({ changes }, at, x, y) {
  if (changes[at] > 0) return svg("circle", { cx: x, cy: y, r: 9, class: "added" });
  return svg("path", { d: `M${x - 6} ${y - 6}l12 12m0 -12l-12 12`, class: "dropped" });
}

function drawTrack(track, band, x, y, colour, radius) {
  const { way, shares } = track;
  const changes = band
    .filter((at) => track.changes?.[at])
    .map((at) => changeMark(track, at, x(at), y));
  const from = Math.max(shares.findIndex(Boolean), band[0] - 0.5);
  const to = Math.min(shares.findLastIndex(Boolean), band.at(-1) + 0.5);
  if (from > to && !changes.length) return null;
  return svg(
    "g",
    { class: `track ${WAY_NAMES[way] ?? "both"}`, color: colour },
    from <= to && svg("line", { x1: x(from), x2: x(to), y1: y, y2: y }),
    band.filter((at) => shares[at]).map((at) => stopMark(track, at, x(at), y, radius)),
    changes,
  );
}

export function kindText({ label, kind }) {
  return label ? `${label} · ${kind}` : kind;
}

function compactText({ label, service }) {
  return `${label} · ${service}`;
}

function fittedKind(row, measure, room) {
  const fits = !row.brief || measure.width(kindText(row)) <= room;
  return measure.fitted(kindText(fits ? row : { ...row, kind: row.brief }), room);
}

function rowWords(row, y, compact, { width, left, measure, bold }) {
  const [kind, { service }] = [kindText(row), row];
  const text = (at, content, style) => svg("text", { x: 0, y: at, class: style }, content);
  const whole = svg("title", {}, `${kind}: ${service}`);
  if (left && compact) return text(y + 4, [measure.fitted(compactText(row), left - 4), whole]);
  if (left)
    return [
      text(y - 3, [fittedKind(row, bold, left - 4), whole], "strong"),
      text(y + 12, measure.fitted(service, left - 4)),
    ];
  const rest = ` · ${service}`;
  return text(y - 11, [fittedKind(row, measure, width - measure.width(rest)) + rest, whole]);
}

// The room beside the tracks, which holds each row's label and service whole, and its kind if it can.
// While lines are edited it is fixed, so that no stop moves.
function wordsWidth(groups, measure, bold) {
  if (groups[0].editable) return EDITOR_WORDS_WIDTH;
  const widths = groups.flatMap(({ rows }) =>
    rows.map((row) =>
      rows.length > MOST_ROOMY_LINES
        ? measure.width(compactText(row))
        : Math.max(
            measure.width(row.service),
            Math.min(MOST_KIND_WIDTH, bold.width(kindText(row))),
          ),
    ),
  );
  return Math.max(LEAST_WORDS_WIDTH, ...widths.map((width) => width + 5));
}

function drawBand(band, groups, sizes) {
  const { width, left, perBand, names, measure } = sizes;
  const wide = left > 0;
  const longest = Math.max(...band.map((at) => measure.width(names[at])));
  // Slanted names read more easily, where there is room for the last ones to lean out.
  const lean = Math.max(
    ...band.map((at) => 0.6 * measure.width(names[at]) - 22 * (band.at(-1) - at)),
  );
  const slanted =
    perBand === stations.length &&
    (width - left - lean) / perBand >= (sizes.editable ? LEAST_BUTTON_STEP : 22);
  const step = (width - left - (slanted ? lean : 0)) / perBand;
  const x = (at) => left + (at - band[0] + 0.5) * step;
  const top = (slanted ? 0.82 : 1) * longest + 12;
  const parts = band.flatMap((at) => {
    const transform = `translate(${x(at) + 4} ${top - 4}) rotate(${slanted ? -54 : -90})`;
    const numbered = step >= 21 || stations.length < 100 || at % 2 === 0;
    return [
      svg(
        "text",
        { transform },
        names[at],
        names[at] !== stations[at] && svg("title", {}, stations[at]),
      ),
      numbered && svg("text", { x: x(at), y: top + 11, class: "number" }, String(at + 1)),
    ];
  });
  let y = top + 18;
  for (const { heading, rows, colour, editable } of groups) {
    const compact = rows.length > MOST_ROOMY_LINES && !editable;
    const gap = editable ? BUTTON_HEIGHT : TRACK_GAP;
    // Beside two rows of words, there is room for a second track.
    const spread = (row) => gap * (row.tracks.length - 1);
    const heightOf = (row) => {
      if (editable) return (wide ? 6 : 22) + gap + spread(row);
      return wide && !compact ? 38 + spread(row) / 2 : (wide ? 16 : 40) + spread(row);
    };
    parts.push(svg("text", { x: 0, y: y + 14, class: "heading" }, heading));
    y += 20;
    const guides = band.map((at) => `M${x(at)} ${y}v${sum(rows.map(heightOf))}`).join("");
    if (wide && !editable) parts.push(svg("path", { d: guides, class: "guide" }));
    for (const row of rows) {
      const middle = y + (wide ? heightOf(row) / 2 : 27);
      let upper = wide ? middle - spread(row) / 2 : middle;
      if (editable) upper = y + (wide ? 3 : 21) + TRACK_LEVEL;
      parts.push(rowWords(row, middle, compact, sizes));
      for (const [below, track] of row.tracks.entries()) {
        const level = upper + gap * below;
        if (editable) parts.push(band.map((at) => stopButton(track, at, x(at), level, step)));
        parts.push(drawTrack(track, band, x, level, colour(row.look), compact ? 3.5 : 4.5));
      }
      y += heightOf(row);
    }
  }
  const label = `Stations ${band[0] + 1} to ${band.at(-1) + 1}`;
  return svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${y + 6}`,
      role: sizes.editable ? "group" : "img",
      "aria-label": label,
    },
    ...parts,
  );
}

// The room in the box, and how its text measures. Asking for it costs a layout of the page.
export function roomIn(box) {
  const [measure, bold] = [measurer(box, 12), measurer(box, 12, 650)];
  const names = stations.map((name) => measure.fitted(name, LONGEST_NAME));
  return { width: box.clientWidth, measure, bold, names };
}

// A group has its `heading`, its `rows` and their `colour(look)`, and may be `editable`.
export function drawBands({ width, measure, bold, names }, groups) {
  const left = width >= WIDE ? wordsWidth(groups, measure, bold) : 0;
  const editable = groups.some((group) => group.editable);
  const leastStep = editable ? LEAST_BUTTON_STEP : LEAST_STEP;
  const fits = Math.floor((width - left) / leastStep);
  const perBand = Math.ceil(stations.length / Math.ceil(stations.length / fits));
  const bands = Map.groupBy(stations.keys(), (at) => Math.floor(at / perBand));
  const sizes = { width, left, perBand, names, measure, bold, editable };
  return [...bands.values()].map((band) => drawBand(band, groups, sizes));
}
