// Swatches, and the legend as it is drawn into an exported picture.

/**
 * @import { Rect } from "../geometry.js"
 * @import { Theme } from "../theme.js"
 * @import { Pen, Style } from "./pen.js"
 * @import { LegendEntry } from "./stage.js"
 */
import { grow, middle, right } from "../geometry.js";
import { boxOf, cssFont, measureText, outlineOf, through } from "./pen.js";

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
 * An outlined box, with a tint of the same colour.
 *
 * @param {string} colour
 * @param {number} tint
 * @returns {LegendEntry["swatch"]}
 */
export function boxSwatch(colour, tint, line = 1) {
  return (pen, _theme, rect) => {
    pen.boxes(boxOf(grow(rect, -2)), colour, tint);
    pen.boxes(outlineOf(grow(rect, -2)), colour, line);
  };
}

/**
 * Sets the entries in rows.
 *
 * @param {Theme} theme
 * @param {LegendEntry[]} entries
 * @param {Omit<Rect, "height">} area
 * @returns {{height: number, draw: (pen: Pen) => void}}
 */
export function setLegend(theme, entries, area) {
  let [x, y] = [area.x, area.y];
  const placed = entries.map((entry) => {
    const width = SWATCH.width + 6 + measureText(entry.label, cssFont(theme.font, LABEL_SIZE));
    if (x > area.x && x + width > area.x + area.width) [x, y] = [area.x, y + ROW];
    const rect = { x, y, ...SWATCH };
    x += Math.ceil(width) + 16;
    return { ...entry, rect };
  });
  return {
    height: y + ROW - area.y,
    draw(pen) {
      for (const { label, swatch, rect } of placed) {
        swatch(pen, theme, rect);
        pen.text(label, right(rect) + 6, middle(rect)[1], { fill: theme.ink, size: LABEL_SIZE });
      }
    },
  };
}
