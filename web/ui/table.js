import { AsyncDirective, directive } from "lit/async-directive.js";
import { html } from "lit/html.js";
import { formatCount } from "./format.js";
import { button, when } from "./widgets.js";

/** An image holds hundreds of sources, and rewriting them all would stall a drag. */
const PAGE = 10;

/**
 * @typedef {object} Table
 * @property {string} name
 * @property {string[]} columns
 * @property {number} count Of rows.
 * @property {(index: number) => unknown[]} cells A cell per column, then one for the row's action.
 * @property {boolean} [plain] Whether the rows have no action.
 */

class PagedTable extends AsyncDirective {
  #page = 0;

  /** @param {Table} table @returns {unknown} */
  render(table) {
    const { name, columns, count, cells } = table;
    this.#page = Math.max(0, Math.min(this.#page, Math.ceil(count / PAGE) - 1));
    const first = this.#page * PAGE;
    const indices = Array.from({ length: Math.min(PAGE, count - first) }, (_, i) => first + i);
    /** @param {string} label @param {number} by @param {boolean} available */
    const turn = (label, by, available) =>
      button(
        {
          label,
          name: `${label} ${name.toLowerCase()}`,
          hint: `${label} ${PAGE} rows.`,
          kind: "quiet",
          available,
        },
        () => {
          this.#page += by;
          this.setValue(this.render(table));
        },
      );
    return html`<div class="paged" ?hidden=${count === 0}>
      <table class="numbers" aria-label=${name}>
        <thead><tr>
          <th scope="col"><span class="unseen">Number</span></th>
          ${columns.map((column) => html`<th scope="col">${column}</th>`)}
          ${when(!table.plain, () => html`<th scope="col" class="action"><span class="unseen">Action</span></th>`)}
        </tr></thead>
        <tbody>${indices.map(
          (index) =>
            html`<tr><th scope="row">${index + 1}</th>${cells(index).map((cell) => html`<td>${cell}</td>`)}</tr>`,
        )}</tbody>
      </table>
      ${when(
        count > PAGE,
        () => html`<div class="row spread">
          ${turn("Previous", -1, first > 0)}
          <span class="hint">${first + 1}–${first + indices.length} of ${formatCount(count)}</span>
          ${turn("Next", 1, first + PAGE < count)}
        </div>`,
      )}
    </div>`;
  }
}

/** A numbered table that shows a page of its rows at a time. */
export const pagedTable = directive(PagedTable);
