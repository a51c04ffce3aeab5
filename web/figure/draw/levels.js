// The level lines of the certificate, and the region where it passes 1.

/**
 * @import { Field } from "../field.js"
 * @import { Panel } from "../geometry.js"
 * @import { Memo } from "../memo.js"
 * @import { Path } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */

import { nearOne } from "../../ui/format.js";
import { memo } from "../memo.js";
import { enclosedArea, traceContours } from "./contours.js";
import { boxSwatch, lineSwatch } from "./legend.js";
import { levelsFor, ROUNDING, rarity } from "./shading.js";

/** Dotted for the lower level and dashed for the higher, as in the paper.  */
const LINES = [
  { width: 1.5, dash: [1.5, 2.5] },
  { width: 1.2, dash: [6, 3] },
];
const EXCESS_ALPHA = 0.34;

/** A level line of fewer pixels than this would be a speck under its source's dot. */
const SHORTEST = 24;

/** @type {Memo<number[][][]>} */
const traced = memo();

/**
 * The rings around the heights above each level. The signs are traced apart: |η| has a crease
 * between them, which samples would miss.
 *
 * @param {Field} field
 * @param {number[]} levels
 * @param {boolean} oneSided
 */
function ringsOf({ size, values }, levels, oneSided) {
  return traced(values, String([levels, oneSided]), () => {
    const rings = traceContours(
      values,
      size,
      oneSided ? levels : [...levels, ...levels.map((level) => -level)],
    );
    return levels.map((_, i) => rings[i].concat(rings[i + levels.length] ?? []));
  });
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Field} field
 * @param {{depth: number, peak: number}} relief
 */
export function drawLevels({ penFor, theme, model, shows }, { x, y }, field, { depth, peak }) {
  if (!shows("excess") && !shows("levels")) return;
  const rings = ringsOf(field, [...levelsFor(depth), 1 + ROUNDING], model.oneSided);
  const [left, low] = [x.pixel(field.lo[0]), y.pixel(field.lo[1])];
  const dx = (x.pixel(field.hi[0]) - left) / (field.size[0] - 1);
  const dy = (y.pixel(field.hi[1]) - low) / (field.size[1] - 1);
  /** @param {number[][]} shown */
  const trace = (shown) => (/** @type {Path} */ path) => {
    for (const ring of shown) {
      path.moveTo(left + ring[0] * dx, low + ring[1] * dy);
      for (let i = 2; i < ring.length; i += 2) path.lineTo(left + ring[i] * dx, low + ring[i + 1] * dy);
      // Chromium's closePath takes time in proportion to the whole path so far.
      path.lineTo(left + ring[0] * dx, low + ring[1] * dy);
    }
  };
  // Around many small sources, lines of full weight would run together.
  const weight = rings[1].length > 24 ? 0.6 : 1;
  // On the flanks of a high peak they crowd against the line at 1, and say nothing more.
  const alpha = Math.min(1, Math.max(0.25, 2 / peak));
  if (shows("levels")) {
    for (const [level, { width, dash }] of LINES.entries()) {
      const long = rings[level].filter((ring) => (ring.length / 2) * dx > SHORTEST);
      penFor("levels").path(trace(long), { alpha, dash, width: width * weight, stroke: theme.certificate });
    }
  }
  if (shows("excess")) {
    const share = enclosedArea(rings[2]) / field.values.length;
    penFor("excess").path(trace(rings[2]), { fill: theme.excess, alpha: EXCESS_ALPHA * rarity(share) });
    penFor("excess").path(trace(rings[2]), { stroke: theme.excess, width: 1.6 * weight });
  }
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry}
 */
export function excessEntry({ say, theme }) {
  return { label: say("excess"), mark: "excess", swatch: boxSwatch(theme.excess, EXCESS_ALPHA) };
}

/**
 * @param {Stage} stage
 * @param {number} depth
 * @returns {LegendEntry[]}
 */
export function levelEntries({ say, theme }, depth) {
  return levelsFor(depth)
    .map((level, i) => ({
      label: say("levels", nearOne(level)),
      mark: /** @type {const} */ ("levels"),
      swatch: lineSwatch({ ...LINES[i], stroke: theme.certificate }),
    }))
    .reverse();
}
