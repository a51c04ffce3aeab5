/**
 * A table as a CSV file, with every digit of its numbers.
 * @param {(string | number)[][]} rows The header first.
 */
export function csvBlob(rows) {
  const lines = rows.map((row) => `${row.map(cell).join(",")}\n`);
  return new Blob(lines, { type: "text/csv" });
}

/** @param {string | number} value */
function cell(value) {
  if (typeof value === "number") return String(value);
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
