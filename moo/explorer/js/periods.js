// The day's periods, and the spans of time that a view can show: one period, or the whole day.
//
// A span has its `demand` and `trips`, the words `per` which they are counted, and `parts`: its
// periods, each with the `hours` of it that count. A period is shown as one of its hours.
// A corridor without periods has one, which has no name and is also its whole day.

import { data, isDay, sum } from "./data.js";

export const periods = data.periods.map((stated, at) => {
  const period = { ...stated, at, per: "an hour", trips: sum(stated.demand.map(sum)) };
  return Object.assign(period, { parts: [{ period, hours: 1 }] });
});

// A span's total of what `valueIn(period)` gives for an hour.
export function totalOver({ parts }, valueIn) {
  return parts.reduce((total, { period, hours }) => total + hours * valueIn(period), 0);
}

function summed() {
  const day = { per: "a day", parts: periods.map((period) => ({ period, hours: period.hours })) };
  day.demand = periods[0].demand.map((row, origin) =>
    row.map((_, to) => totalOver(day, ({ demand }) => demand[origin][to])),
  );
  return { ...day, trips: totalOver(day, ({ trips }) => trips) };
}

export const wholeDay = isDay ? summed() : periods[0];

// Past midnight it counts on, as the corridor does.
export function clockText(seconds) {
  const digits = (value) => String(Math.floor(value)).padStart(2, "0");
  return `${digits(seconds / 3600)}:${digits((seconds / 60) % 60)}`;
}

export function hoursOf({ start, end }) {
  return `${clockText(start)}–${clockText(end)}`;
}
