// A table that sorts by any heading, and shows a page of rows at a time.

import { button, byId, fill, html } from "./dom.js";
import { figure } from "./words.js";

// It fills the elements `${id}-head`, `-body` and `-place`, and has buttons `-previous` and `-next`.
// `columns()` have a `name`, and a `value(item)` if they sort; `falling` puts the greatest first.
// `items()` are what is listed, `row(item)` is one's row, and `none` is said if there are none.
export function pagedTable(id, { columns, items, row, pageRows, sortedBy = 0, none }) {
  const order = { by: sortedBy, falling: Boolean(columns()[sortedBy].falling), first: 0 };

  // Items without a value come last, either way.
  function sorted() {
    const [{ value }, way] = [columns()[order.by], order.falling ? -1 : 1];
    return items()
      .map((item) => ({ item, rank: way * (value(item) ?? way * Number.MAX_VALUE) }))
      .sort((one, other) => one.rank - other.rank)
      .map(({ item }) => item);
  }

  function heading(column, at) {
    if (!column.value) return html("th", { scope: "col", class: "words" }, column.name);
    const sort = () => {
      order.falling = at === order.by ? !order.falling : Boolean(column.falling);
      order.by = at;
      draw(0);
    };
    const way = at === order.by ? (order.falling ? "descending" : "ascending") : null;
    return html("th", { scope: "col", "aria-sort": way }, button(column.name, `sort${at}`, sort));
  }

  function draw(first = order.first, rows = pageRows) {
    // Another plan may have fewer columns.
    if (order.by >= columns().length) Object.assign(order, { by: sortedBy, falling: false });
    const all = sorted();
    const shown = all.slice(first, first + rows);
    const last = first + shown.length;
    order.first = first;
    fill(`${id}-head`, columns().map(heading));
    fill(`${id}-body`, shown.map(row));
    const place = `${figure(first + 1)}–${figure(last)} of ${figure(all.length)}`;
    fill(`${id}-place`, all.length ? place : none);
    for (const [name, atEnd] of Object.entries({ previous: !first, next: last === all.length })) {
      Object.assign(byId(`${id}-${name}`), { disabled: atEnd, hidden: all.length <= rows });
    }
  }

  byId(`${id}-previous`).addEventListener("click", () => draw(order.first - pageRows));
  byId(`${id}-next`).addEventListener("click", () => draw(order.first + pageRows));
  return { draw, sorted };
}
