// The switch between the whole day and its periods. Each section that obeys it has a copy, so that
// it is in sight wherever it matters.

import { isCrowded, isDay } from "./data.js";
import { byId, fill, html } from "./dom.js";
import { hoursOf, periods, wholeDay } from "./periods.js";
import { state, update, view } from "./state.js";

// By section, how the whole day is made from its periods.
const SUMMING = {
  plan: "Headways range over the periods in which a line runs.",
  loads: "Each load is the fullest of any period.",
  ...(isCrowded && {
    crowding:
      "Waits are sums over the periods. Saturation, dwell and each line's cycle are the greatest " +
      "of any period.",
  }),
  gains:
    "Riders and hours are sums over the periods, and a trip's change is the mean over its riders. " +
    "A rider is better or worse off by the trip in that rider's own period.",
  stations:
    "Riders and departures are sums over the periods, times are means over the riders, and a load " +
    "is the fullest of any period.",
};
const SPANS = [wholeDay, ...periods];

function spanName(span) {
  return span === wholeDay ? "The whole day" : `${span.name}, ${hoursOf(span)}`;
}

function addSwitch(section) {
  const id = `${section}-period`;
  const change = ({ target }) => update({ span: SPANS[target.selectedIndex] });
  const options = SPANS.map((span) => html("option", {}, spanName(span)));
  const chooser = [html("label", { for: id }, "Period"), html("select", { id, change }, options)];
  byId(section)
    .querySelector("h2")
    .after(
      html(
        "div",
        { class: "period-switch" },
        html("p", { class: "chooser screen-only" }, chooser),
        html("p", { id: `${id}-note`, class: "help" }),
      ),
    );
}

// On paper there is no switch, so this names the span too.
export function spanNote(section) {
  const how = state.span === wholeDay ? SUMMING[section] : "The figures are for one of its hours.";
  return isDay ? [html("b", { class: "span-name" }, `${spanName(state.span)}. `), `${how} `] : [];
}

function drawSwitches() {
  for (const section in SUMMING) {
    byId(`${section}-period`).selectedIndex = SPANS.indexOf(state.span);
    fill(`${section}-period-note`, spanNote(section));
  }
}

export function setUpPeriodSwitch() {
  if (!isDay) return;
  for (const section in SUMMING) addSwitch(section);
  view(["span"], drawSwitches);
}
