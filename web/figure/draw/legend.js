// Swatches, and the legend as it is drawn into an exported picture.

/**
 * @import { Rect } from "../geometry.js"
 * @import { Theme } from "../theme.js"
 * @import { Pen, Style } from "./pen.js"
 * @import { LegendEntry } from "./stage.js"
 */
import { middle, right } from "../geometry.js";
import { through } from "./pen.js";

export const SWATCH = { width: 22, height: 18 };
const LABEL_SIZE = 12;
const ROW = 22;

/**
 * @param {Style} style
 * @returns {LegendEntry["swatch"]}
 */
export function lineSwatch(style) {
  return (pen, _theme, rect) => {
    const [, y] = middle(rect);
    pen.path(through(rect.x + 1, y, right(rect) - 1, y), style);
  };
}

/**
 * Sets the entries in rows.
 *
 * @param {Pen} ruler
 * @param {LegendEntry[]} entries
 * @param {Omit<Rect, "height">} area
 * @returns {{height: number, draw: (pen: Pen, theme: Theme) => void}}
 */
export function setLegend(ruler, entries, area) {
  let [x, y] = [area.x, area.y];
  const placed = entries.map((entry) => {
    const width = SWATCH.width + 6 + ruler.measure(entry.label, LABEL_SIZE);
    if (x > area.x && x + width > area.x + area.width) [x, y] = [area.x, y + ROW];
    const rect = { x, y, ...SWATCH };
    x += Math.ceil(width) + 16;
    return { ...entry, rect };
  });
  return {
    height: y + ROW - area.y,
    draw(pen, theme) {
      for (const { label, swatch, rect } of placed) {
        swatch(pen, theme, rect);
        pen.text(label, right(rect) + 6, middle(rect)[1], { fill: theme.ink, size: LABEL_SIZE });
      }
    },
  };
}
