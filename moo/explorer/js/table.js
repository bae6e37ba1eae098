// The sortable table of all the plans that the limits leave.

import { downloadCsv } from "./csv.js";
import { baseline, hasCost, isDay, notation, settings, vehicle } from "./data.js";
import { button, byId, fill, html, swatch, unbroken } from "./dom.js";
import { headroomText, quickHeadroom } from "./headroom.js";
import { pagedTable } from "./paged-table.js";
import { wholeDay } from "./periods.js";
import { scoreOf } from "./picking.js";
import { choose, loadLimit, state, view } from "./state.js";
import { amountText, changeText, figure, loadText, OBJECTIVES, RESOURCE } from "./words.js";

const PAGE_ROWS = 10;
const amountColumn = (name, of) => ({
  name,
  value: (plan) => plan[of],
  text: amountText,
  aside: (plan) => changeText(plan, of),
});
const COLUMNS = [
  { name: "Plan", value: (plan) => plan.id },
  { name: "Score", value: (plan) => scoreOf(plan, state.weights), decimals: 3, falling: true },
  { name: "Average trip (min)", value: (plan) => plan.minutes, decimals: 2 },
  { name: "× ideal trip", value: (plan) => plan.deviation, decimals: 3 },
  {
    name: RESOURCE,
    value: (plan) => plan.vehicleHours,
    decimals: OBJECTIVES.vehicleHours.decimals,
  },
  ...(isDay ? [{ name: "Peak fleet", value: (plan) => plan.vehicles }] : []),
  { name: "Lines", value: (plan) => plan.lineCount },
  {
    name: "Peak load",
    value: (plan) => plan.peakLoad,
    text: loadText,
    aside(plan) {
      const headroom = quickHeadroom(plan, loadLimit());
      return headroom !== null && `${headroomText(headroom)} headroom`;
    },
  },
  amountColumn("Vehicle-km", "vehicleKm"),
  ...(hasCost ? [amountColumn(`Cost ${wholeDay.per}`, "cost")] : []),
];

function planRow(plan) {
  const name = [swatch(plan.family.colour, plan.beats ? "diamond" : "dot"), plan.label];
  const cell = ({ name, value, decimals, text = figure, aside }) => {
    const note = aside?.(plan);
    const parts = [text(value(plan), decimals), note && html("small", {}, ` ${note}`)];
    return html("td", { "data-heading": name }, parts);
  };
  return html(
    "tr",
    { "aria-current": plan === state.chosen },
    html(
      "th",
      { scope: "row" },
      button(name, `row${plan.id}`, () => choose(plan), { class: "link" }),
    ),
    COLUMNS.slice(1).map(cell),
    html("td", { class: "words" }, html("code", {}, unbroken(notation(plan)))),
  );
}

export function setUpTable() {
  const service = settings.headways ? "@ headway" : `x ${vehicle.many}`;
  const cost = hasCost ? ` and cost of ${amountText(baseline.cost)}` : "";
  fill(
    "table-baseline",
    `Signed percentages are changes from the baseline's ${amountText(baseline.vehicleKm)} vehicle-km${cost} ${wholeDay.per}.`,
  );
  const table = pagedTable("table", {
    columns: () => [...COLUMNS, { name: `Stops ${service}${isDay ? " by period" : ""}` }],
    items: () => state.left,
    row: planRow,
    pageRows: PAGE_ROWS,
    sortedBy: 1,
    none: "No plan keeps these limits.",
  });
  byId("download").addEventListener("click", () => downloadCsv(table.sorted(), state));
  view(["left"], () => Object.assign(byId("download"), { disabled: !state.left.length }));
  view(["left", "weights"], () => table.draw(0), { slow: true });
  view(["chosen"], table.draw, { slow: true });
}
