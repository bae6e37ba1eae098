// The rows of the strip map: one for each line, or for each kind of line.
//
// A row has a `label`, a `kind` and a `service` in words, and one or two `tracks`. It may have a
// `brief` kind too. A track has its `way`, which is null for both, and by station the share of its
// departures that stop there. A row's `look` numbers its colour, which a line keeps all day.

import { lineLabel, stations, sum } from "./data.js";
import { matched } from "./differences.js";
import {
  describeLine,
  groupServiceText,
  groupText,
  lineName,
  serviceText,
  stopsText,
} from "./line-words.js";
import { WAYS } from "./patterns.js";
import { byKind, linesOf } from "./service.js";

function trackOf(lines, way) {
  const departures = (own) => sum(own.map((line) => line.frequency));
  const stopping = (at) => lines.filter((line) => line.stops[way][at]);
  return { way, shares: stations.map((_, at) => departures(stopping(at)) / departures(lines)) };
}

// `lines` are by direction.
function tracksOf(lines) {
  const tracks = WAYS.filter((way) => lines[way].length).map((way) => trackOf(lines[way], way));
  const alike = tracks[1]?.shares.every((share, at) => share === tracks[0].shares[at]);
  return alike ? [{ ...tracks[0], way: null }] : tracks;
}

function briefKind(line) {
  return stopsText(line) ?? `${Math.max(...line.counts)} stops`;
}

export function lineRows(plan, span) {
  return linesOf(plan, span).map((line) => ({
    look: line.at,
    label: lineName(plan, line),
    kind: line.name ?? describeLine(line),
    brief: line.name ? null : briefKind(line),
    service: serviceText(line),
    tracks: tracksOf(WAYS.map((way) => (line.ways.includes(way) ? [line] : []))),
  }));
}

// The lines that are being edited, in their rows. Their service is left out until it is known.
export function editorRows(lines, plan, span, oneWay) {
  const known = plan && linesOf(plan, span);
  let number = 0;
  return lines.map((line) => {
    const running = known?.find(({ at }) => at === line.at);
    const ways = line.alike && !oneWay ? [null] : line.ways;
    return {
      look: line.at,
      label: lineLabel(line.at),
      kind: describeLine(line),
      brief: briefKind(line),
      service: running ? serviceText(running) : known ? "not running" : "…",
      tracks: ways.map((way) => ({
        way,
        shares: line.stops[way ?? 0].map(Number),
        line,
        number: number++,
      })),
    };
  });
}

// A track's `changes` are 1 where only it stops, and -1 where only the other plan's line does.
export function comparedRows(plan, other, span) {
  const lines = linesOf(plan);
  const { like } = matched(lines, linesOf(other));
  return lineRows(plan, span).map((row) => {
    const theirs = like.get(lines[row.look]);
    const change = ({ way, shares }, at) => {
      const stops = (way === null ? WAYS : [way]).map((own) => Number(theirs?.stops[own][at] ?? 0));
      return shares[at] - (shares[at] ? Math.min(...stops) : Math.max(...stops));
    };
    const marked = (track) => ({ ...track, changes: stations.map((_, at) => change(track, at)) });
    return { ...row, tracks: row.tracks.map(marked) };
  });
}

export function kindRows(plan, span) {
  return byKind(linesOf(plan, span)).map((group, look) => ({
    look,
    kind: groupText(group),
    service: groupServiceText(group, span),
    tracks: tracksOf(group.lines),
  }));
}
