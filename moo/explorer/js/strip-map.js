// The plan as a strip map, with the baseline below it. A long corridor wraps, as text does.

import { lineColour, MUTED } from "./colours.js";
import { baseline, settings, stations, sum, vehicle } from "./data.js";
import { byId, fill, html, measurer, svg } from "./dom.js";
import { linesText, towards } from "./line-words.js";
import { ridersWithoutDirectLine, WAY_NAMES } from "./patterns.js";
import { isGrouped, linesOf, vehiclesIn } from "./service.js";
import { state, view } from "./state.js";
import { kindRows, lineRows } from "./strip-rows.js";
import { buses, listed, percent } from "./words.js";

const LEAST_STEP = 16;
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

function drawTrack(track, band, x, y, colour, radius) {
  const { way, shares } = track;
  const from = Math.max(shares.findIndex(Boolean), band[0] - 0.5);
  const to = Math.min(shares.findLastIndex(Boolean), band.at(-1) + 0.5);
  if (from > to) return null;
  return svg(
    "g",
    { class: `track ${WAY_NAMES[way] ?? "both"}`, color: colour },
    svg("line", { x1: x(from), x2: x(to), y1: y, y2: y }),
    band.filter((at) => shares[at]).map((at) => stopMark(track, at, x(at), y, radius)),
  );
}

function kindText({ label, kind }) {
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
  if (left && compact) return text(y + 4, [compactText(row), whole]);
  if (left)
    return [text(y - 3, [fittedKind(row, bold, left - 4), whole], "strong"), text(y + 12, service)];
  const rest = ` · ${service}`;
  return text(y - 11, [fittedKind(row, measure, width - measure.width(rest)) + rest, whole]);
}

// The room beside the tracks, which holds each row's label and service whole, and its kind if it can.
function wordsWidth(groups, measure, bold) {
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
  const slanted = perBand === stations.length && (width - left - lean) / perBand >= 22;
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
  for (const { heading, rows, colour } of groups) {
    const compact = rows.length > MOST_ROOMY_LINES;
    // Beside two rows of words, there is room for a second track.
    const spread = (row) => TRACK_GAP * (row.tracks.length - 1);
    const heightOf = (row) =>
      wide && !compact ? 38 + spread(row) / 2 : (wide ? 16 : 40) + spread(row);
    parts.push(svg("text", { x: 0, y: y + 14, class: "heading" }, heading));
    y += 20;
    const guides = band.map((at) => `M${x(at)} ${y}v${sum(rows.map(heightOf))}`).join("");
    if (wide) parts.push(svg("path", { d: guides, class: "guide" }));
    for (const row of rows) {
      const middle = y + (wide ? heightOf(row) / 2 : 27);
      const upper = wide ? middle - spread(row) / 2 : middle;
      parts.push(rowWords(row, middle, compact, sizes));
      for (const [below, track] of row.tracks.entries()) {
        const level = upper + TRACK_GAP * below;
        parts.push(drawTrack(track, band, x, level, colour(row.look), compact ? 3.5 : 4.5));
      }
      y += heightOf(row);
    }
  }
  const label = `Stations ${band[0] + 1} to ${band.at(-1) + 1}`;
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${y + 6}`, role: "img", "aria-label": label },
    ...parts,
  );
}

// All that the map shows, with nothing shortened.
function inWords(row) {
  const list = ({ way, shares }) => {
    const stops = stations.flatMap((name, at) =>
      shares[at] ? ["; ", `${at + 1}\u00a0`, html("bdi", {}, name)] : [],
    );
    return [way === null ? ". Stops: " : `. Stops ${WAY_NAMES[way]}: `, ...stops.slice(1)];
  };
  return html("li", {}, html("b", {}, kindText(row)), `: ${row.service}`, row.tracks.flatMap(list));
}

function keyText(groups) {
  const tracks = groups.flatMap(({ rows }) => rows.flatMap((row) => row.tracks));
  const directions = tracks.some(({ way }) => way !== null)
    ? `A row for each line, and a dot where it stops both ways. ▷ is a stop up, ${towards(0)}, and ◁ a stop down, ${towards(1)}.`
    : "A row for each line, and a dot where it stops. Lines run the same both ways.";
  const partly = tracks.some(({ shares }) => shares.some((share) => share > 0 && share < 1));
  return directions + (partly ? " A small solid mark is a stop of only some lines of a kind." : "");
}

function changesText(plan) {
  const [now, before] = [plan, baseline].map(
    (each) => ridersWithoutDirectLine(linesOf(each), state.span) / state.span.trips,
  );
  if (!now && !before) return "";
  const share = (part) =>
    `${percent(part, 1)} of riders have no direct line, and must change ${vehicle.one}`;
  if (!now) return `Every rider has a direct line. In the baseline, ${share(before)}.`;
  if (plan === baseline) return `${share(now)}.`;
  return `${share(now)}; in the baseline ${before ? percent(before, 1) : "none"} must.`;
}

// A baseline whose vehicles are stated has only that total.
function sharingText(plan) {
  const oneWay = linesOf(plan, state.span).filter((line) => line.vehicles === null);
  if (!oneWay.length || (plan === baseline && settings.baseline_vehicles)) return "";
  const counts = state.span.parts.map(({ period }) => vehiclesIn(oneWay, period));
  const upTo = new Set(counts).size > 1 ? "up to " : "";
  return `Running one way takes ${upTo}${buses(Math.max(...counts))} in all. `;
}

function idleText(plan) {
  const idle = linesOf(plan).filter(({ services }) => services[state.span.at] === null);
  if (!idle.length || isGrouped(plan)) return "";
  const labels = listed(idle.map(({ label }) => label));
  return `${labels} ${idle.length > 1 ? "do" : "does"} not run in this period. `;
}

function groupOf(plan) {
  const byKind = isGrouped(plan) && !byId("every-line").checked;
  return {
    heading: byKind
      ? `${plan.label}: ${linesText(linesOf(plan, state.span))}, by kind`
      : plan.label,
    rows: (byKind ? kindRows : lineRows)(plan, state.span),
    // The loads colour a grouped plan by kind, so its single lines have no colour to match.
    colour: plan === state.chosen && byKind === isGrouped(plan) ? lineColour : () => MUTED,
  };
}

function drawStripMap() {
  const box = byId("strip-map");
  if (!state.chosen) return;
  const plans = [...new Set([state.chosen, baseline])];
  const groups = plans.map(groupOf);
  const [measure, bold] = [measurer(box, 12), measurer(box, 12, 650)];
  const beside = wordsWidth(groups, measure, bold);
  const width = box.clientWidth;
  const left = width >= WIDE ? beside : 0;
  const fits = Math.floor((width - left) / LEAST_STEP);
  const perBand = Math.ceil(stations.length / Math.ceil(stations.length / fits));
  const names = stations.map((name) => measure.fitted(name, LONGEST_NAME));
  const bands = Map.groupBy(stations.keys(), (at) => Math.floor(at / perBand));
  const sizes = { width, left, perBand, names, measure, bold };
  fill(
    "strip-map",
    [...bands.values()].map((band) => drawBand(band, groups, sizes)),
  );
  fill("strip-map-words", plans.flatMap((plan) => lineRows(plan, state.span)).map(inWords));
  fill("strip-map-key", keyText(groups));
  fill("plan-note", idleText(state.chosen), sharingText(state.chosen), changesText(state.chosen));
}

export function setUpStripMap() {
  byId("every-line").parentElement.hidden = !isGrouped(baseline);
  byId("every-line").addEventListener("change", drawStripMap);
  view(["chosen", "span", "viewport"], drawStripMap, { slow: true });
}
