// The answer for each station: its service, and what happens to its riders and to each of their trips.

import { stations } from "./data.js";
import { button, byId, fill, html } from "./dom.js";
import { towards } from "./line-words.js";
import { pagedTable } from "./paged-table.js";
import { hasDirections, WAY_NAMES, WAYS } from "./patterns.js";
import { spanNote } from "./period-switch.js";
import { byStation, ridersOf } from "./riders.js";
import { state, view } from "./state.js";
import { numbered, tableRow } from "./station-rows.js";
import { counted, figure, loadText, percent, planName, signed, VEHICLES } from "./words.js";

const PAGE_ROWS = 25;
// `end` is the end of a trip that makes its riders a station's.
const ENDS = {
  origin: { verb: "start", here: "from", there: "To", other: "to" },
  to: { verb: "end", here: "to", there: "From", other: "origin" },
};
const shown = { end: "origin", station: 0, rows: [] };

// An edit may be the first plan on the page that differs by direction.
const byDirection = () => hasDirections || Boolean(state.chosen?.text?.includes("/"));

function paired({ before, after }, decimals) {
  return `${figure(before, decimals)} →\u00a0${figure(after, decimals)}`;
}

const RIDERS = {
  get name() {
    return `Riders ${state.span.per}`;
  },
  value: ({ riders }) => riders,
  text: ({ riders }) => figure(riders, riders > 0 && riders < 10 ? 1 : 0),
  falling: true,
};
const TRIP = {
  name: "Average trip (min)",
  value: ({ minutes }) => minutes?.after,
  text: ({ minutes }) => paired(minutes, 2),
  falling: true,
};
const CHANGE = {
  name: "Change (min)",
  value: ({ minutes }) => minutes && minutes.after - minutes.before,
  text: (row) => signed(CHANGE.value(row), 2),
  tone: (row) => ({ "+": "worse", "−": "better" })[CHANGE.text(row)[0]],
  falling: true,
};
const serviceColumn = (way) => ({
  get name() {
    return `${VEHICLES} ${state.span.per}${byDirection() ? ` ${WAY_NAMES[way]}` : ""}`;
  },
  value: ({ frequency }) => frequency[way].after,
  text: ({ frequency }) => paired(frequency[way], state.span.parts.length > 1 ? 0 : 1),
  falling: true,
});
const shareColumn = (name, group) => ({
  name,
  value: (row) => row[group],
  text: (row) => percent(row[group]),
  tone: (row) => (isMost(row[group]) ? group : null),
  falling: true,
});
const stationFigures = () => [
  RIDERS,
  ...(byDirection() ? WAYS : [0]).map(serviceColumn),
  TRIP,
  CHANGE,
  shareColumn("Better off", "better"),
  shareColumn("Worse off", "worse"),
];
const TRIP_FIGURES = [RIDERS, TRIP, CHANGE];

// An exact half may be summed to a little more.
function isMost(share) {
  return share > 0.5 + 1e-9;
}

function whoseRiders() {
  const { verb } = ENDS[shown.end];
  const ways = byDirection() ? `: up is ${towards(0)}` : ", each way";
  const plan = planName(state.chosen);
  return (
    `A station's riders are those whose trips ${verb} there, in either direction, and not those ` +
    `who only change or pass through. Each pair of figures is the baseline → ${plan}. ` +
    `${VEHICLES} ${state.span.per} are those that stop there${ways}. A trip includes its waits, and a ` +
    "rider is better or worse off if it changes at all."
  );
}

function verdict() {
  const used = shown.rows.filter(({ riders }) => riders);
  const have = (test) => {
    const { length } = used.filter(test);
    return length ? counted(length, "has", "have") : "none has";
  };
  const longer = have((row) => CHANGE.tone(row) === "worse");
  const losing = have((row) => isMost(row.worse));
  return `Of ${counted(used.length, "station")} with riders, ${longer} a longer average trip, and ${losing} most riders worse off.`;
}

// A long corridor's loads lie too close together in their charts for a finger.
function loadsLeaving(station) {
  const { lines } = ridersOf(state.chosen, state.span);
  return WAYS.map((way) => {
    const segment = station - way;
    const loads = lines
      .filter(({ ways, first, last }) => ways.includes(way) && first <= segment && segment < last)
      .map(({ label, stops, loads }) => {
        const passing = stops[way][station] ? "" : " (does not stop)";
        return `${loadText(loads[way][segment])} on ${label}${passing}`;
      });
    return loads.length && html("li", {}, `Load on leaving ${towards(way)}: ${loads.join(", ")}.`);
  });
}

// On paper every station is listed, in the corridor's order.
function drawBrief() {
  const headings = ["Station", ...stationFigures().map(({ name }) => name)];
  fill("brief-stations-help", spanNote("stations"), `${verdict()} ${whoseRiders()}`);
  fill(
    "brief-stations-head",
    headings.map((name) => html("th", { scope: "col" }, name)),
  );
  fill(
    "brief-stations-body",
    shown.rows.map((row) => tableRow(numbered(row.station), stationFigures(), row)),
  );
}

export function setUpStations() {
  const otherEnd = (trip) => trip[ENDS[shown.end].other];
  const tripTable = pagedTable("trips", {
    columns: () => [{ name: ENDS[shown.end].there, value: otherEnd }, ...TRIP_FIGURES],
    items: () => shown.rows[shown.station].trips,
    row: (trip) => tableRow(numbered(otherEnd(trip)), TRIP_FIGURES, trip),
    pageRows: PAGE_ROWS,
    none: "Nobody makes such a trip.",
  });
  const stationTable = pagedTable("stations", {
    columns: () => [{ name: "Station", value: ({ station }) => station }, ...stationFigures()],
    items: () => shown.rows,
    row(row) {
      const { station } = row;
      const name = button(numbered(station), `station${station}`, () => goTo(station), {
        class: "link",
      });
      return tableRow(name, stationFigures(), row, { "aria-current": station === shown.station });
    },
    pageRows: PAGE_ROWS,
  });

  function draw(changes = {}) {
    if (!state.chosen || state.chosen.unfinished) return;
    Object.assign(shown, changes);
    shown.rows = byStation(state.chosen, shown.end, state.span);
    byId("stations").classList.toggle("by-direction", byDirection());
    fill("stations-help", whoseRiders());
    fill("stations-verdict", verdict());
    fill("trips-label", `Trips ${ENDS[shown.end].here}`);
    fill("station-loads", loadsLeaving(shown.station));
    byId("station").value = shown.station;
    stationTable.draw();
    // Another plan has the same trips, so it keeps the reader's page of them. Another period may not.
    tripTable.draw(Object.keys(changes).length || shown.span !== state.span ? 0 : undefined);
    shown.span = state.span;
    if (state.viewport.brief) drawBrief();
  }

  // On a narrow page the trips lie below the table, out of sight.
  function goTo(station) {
    draw({ station });
    const [table, trips] = ["stations-body", "trips"].map((id) => byId(id).getBoundingClientRect());
    if (trips.top < table.bottom) return byId("station").scrollIntoView({ block: "nearest" });
    byId("trips").focus({ preventScroll: true });
    byId("trips").scrollIntoView();
  }

  fill(
    "station",
    stations.map((name, at) => html("option", { value: at }, `${name} (${at + 1})`)),
  );
  byId("station").addEventListener("change", ({ target }) => draw({ station: +target.value }));
  byId("stations-end").addEventListener("change", ({ target }) => draw({ end: target.value }));
  view(["chosen", "span", "viewport"], draw, { slow: true });
}
