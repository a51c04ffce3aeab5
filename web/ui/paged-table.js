import { button, h, setAvailable, setText, show } from "./dom.js";
import { formatCount } from "./format.js";

/** An image holds hundreds of sources, and rewriting them all would stall a drag. */
const PAGE = 10;

/**
 * A numbered table that shows a page of its items at a time, and reuses its rows.
 *
 * @template Item
 * @param {string} name
 * @param {(index: number, columns: string[]) => {cells: Node[], render: (item: Item) => void}} createRow
 *   Gives a cell per column, then one that holds the row's action.
 */
export function pagedTable(name, createRow) {
  const head = h("tr");
  const body = h("tbody");
  const table = h("table", { class: "numbers", "aria-label": name }, h("thead", {}, head), body);
  const place = h("span", { class: "hint" });
  const back = button("Previous", () => turn(-1), {
    class: "button quiet",
    "aria-label": `Previous ${name.toLowerCase()}`,
  });
  const forward = button("Next", () => turn(1), {
    class: "button quiet",
    "aria-label": `Next ${name.toLowerCase()}`,
  });
  const pager = h("div", { class: "row pager" }, back, place, forward);

  /** @type {ReturnType<typeof createRow>[]} */
  let rows = [];
  let shown = { columns: /** @type {string[]} */ ([]), items: /** @type {Item[]} */ ([]) };
  let page = 0;
  let layout = "";

  /** @param {number} pages */
  function turn(pages) {
    page += pages;
    render(shown.columns, shown.items);
  }

  /**
   * @param {string[]} columns
   * @param {Item[]} items
   */
  function render(columns, items) {
    shown = { columns, items };
    page = Math.max(0, Math.min(page, Math.ceil(items.length / PAGE) - 1));
    const first = page * PAGE;
    const visible = items.slice(first, first + PAGE);
    const wanted = JSON.stringify([page, columns]);
    if (layout !== wanted) {
      layout = wanted;
      rows = [];
      body.replaceChildren();
      head.replaceChildren(
        unseenHeader("Number"),
        ...columns.map((column) => h("th", { scope: "col" }, column)),
        unseenHeader("Action"),
      );
    }
    for (; rows.length > visible.length; rows.pop()) body.lastChild?.remove();
    while (rows.length < visible.length) {
      const index = first + rows.length;
      const row = createRow(index, columns);
      rows.push(row);
      body.append(
        h(
          "tr",
          {},
          h("th", { scope: "row" }, String(index + 1)),
          ...row.cells.map((cell) => h("td", {}, cell)),
        ),
      );
    }
    for (const [i, item] of visible.entries()) rows[i].render(item);
    show(table, items.length > 0);
    show(pager, items.length > PAGE);
    setText(place, `${first + 1}–${first + visible.length} of ${formatCount(items.length)}`);
    setAvailable(back, page > 0);
    setAvailable(forward, first + PAGE < items.length);
  }

  return { element: h("div", { class: "paged" }, table, pager), render };
}

/** @param {string} text */
function unseenHeader(text) {
  return h("th", { scope: "col" }, h("span", { class: "unseen" }, text));
}
