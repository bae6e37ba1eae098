// What a click on each stop would do, worked out while the reader pauses.
//
// A stop has its `key`, its `line` and `station`, the `way` that a click changes or null for both,
// and whether the line is `stopping` there.

import { changesBetween } from "./change-words.js";
import { vehicle } from "./data.js";
import { strandedRiders } from "./edited-plan.js";
import { withStop } from "./edits.js";
import { faultText } from "./fault-words.js";
import { inOrder } from "./notation.js";
import { operate } from "./operation.js";
import { violationsOf } from "./violations.js";
import { loadText, signed } from "./words.js";
import { HELPFUL, work } from "./work.js";

const MOST_FAULTS = 2;
let job = { effects: new Map() };

export function clicked(rows, { line, station, stopping, way }) {
  return withStop(rows, line, station, !stopping, way);
}

function* judged(rows) {
  const operated = yield* operate(inOrder(rows));
  return { ...operated, stranded: strandedRiders(operated), faults: violationsOf(operated) };
}

// Short enough to stand under a stop.
function shortText(hours) {
  const size = Math.abs(hours);
  if (size >= 999.5) return `${signed(hours / 1000, 0)}k`;
  return signed(hours, size >= 0.05 && size < 0.95 ? 1 : 0);
}

// Its `sign` is for the map, its `tone` for the colour there, and its `words` for the tip.
function effectOf(before, after) {
  const isNew = (fault) =>
    !before.faults.some((old) => old.kind === fault.kind && old.line?.row === fault.line?.row);
  const broken = after.faults.filter(isNew);
  const words = [...changesBetween(before, after)];
  if (after.travelTime !== null)
    words.push(`A peak load of ${loadText(after.peakLoad)} riders on a ${vehicle.one}`);
  words.push(...broken.slice(0, MOST_FAULTS).map(faultText));
  if (
    before.travelTime === null &&
    (after.travelTime !== null || after.stranded < before.stranded)
  ) {
    const how = after.travelTime === null ? "Fewer riders are stranded" : "Every rider is carried";
    return { sign: "✓", tone: "better", words: [how, ...words] };
  }
  if (after.travelTime === null) {
    const same = before.travelTime === null && after.stranded === before.stranded;
    const why = after.stranded ? "Riders are stranded" : "It cannot carry its riders";
    return { sign: same ? "" : "✕", tone: "fails", words: [why, ...words] };
  }
  const hours = after.travelTime - before.travelTime;
  const tone = broken.length
    ? "breaks"
    : hours < -0.05
      ? "better"
      : hours > 0.05
        ? "worse"
        : "same";
  return { sign: shortText(hours), tone, words };
}

function* workOut(own) {
  const before = yield* judged(own.rows);
  for (;;) {
    const open = (stop) => stop && !own.effects.has(stop.key);
    const stop = open(own.first) ? own.first : own.stops.find(open);
    if (!stop) return;
    const { lines, refusal } = clicked(own.rows, stop);
    const effect = refusal
      ? { sign: "", tone: "same", words: [refusal] }
      : effectOf(before, yield* judged(lines));
    own.effects.set(stop.key, effect);
    own.found(stop);
  }
}

// `found(stop)` is called as each becomes known. What is known for these rows is kept.
export function findEffects(rows, stops, found) {
  const effects = job.rows === rows ? job.effects : new Map();
  const own = { rows, stops, found, effects };
  job = own;
  // It starts with the next slice, so that it adds nothing to the answer's time.
  function* later() {
    yield;
    if (stops.length) yield* workOut(own);
  }
  work(later(), { wanted: () => job === own, rank: HELPFUL });
}

// Undefined until it is known. It is then the next to be worked out.
export function effectAt(stop, urgent = false) {
  if (urgent) job.first = stop;
  return job.effects.get(stop.key);
}
