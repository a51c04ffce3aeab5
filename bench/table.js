// Markdown tables, a row at a time.

/** Three significant digits, or all those before the point. @param {number} value */
export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);

/** @param {number} bytes */
export const megabytes = (bytes) => figure(bytes / 1e6);

/**
 * Returns the function that prints a row. The head comes with the first.
 * @param {string[]} head
 */
export function table(...head) {
  /** @param {unknown[]} cells */
  const line = (cells) => {
    const padded = cells.map((cell, i) => String(cell).padEnd(i ? head[i].length : 30));
    console.log(`| ${padded.join(" | ")} |`);
  };
  let begun = false;
  return (/** @type {unknown[]} */ ...cells) => {
    if (!begun) {
      console.log();
      line(head);
      line(head.map(() => "---"));
    }
    begun = true;
    line(cells);
  };
}
