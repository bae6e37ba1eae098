// The rows of the tables that list stations.

import { stations } from "./data.js";
import { html } from "./dom.js";

const NO_FIGURE = "–";

export function numbered(station) {
  return [html("small", {}, `${station + 1} `), html("bdi", {}, stations[station])];
}

// A column's `text` is asked for only where it has a `value`.
export function tableRow(name, columns, item, attributes = {}) {
  const cell = ({ value, text, tone }) =>
    (value(item) ?? null) === null
      ? html("td", {}, NO_FIGURE)
      : html("td", { class: tone?.(item) }, text(item));
  return html("tr", attributes, html("th", { scope: "row" }, name), columns.map(cell));
}
