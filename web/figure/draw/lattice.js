// Cells reduced to what a screen can show. They are laid on a dyadic lattice a few pixels fine and
// read back as long runs, so the cost of drawing depends on the picture's size, not on their number.

/**
 * @import { Frame } from "../../solver/types.js"
 * @import { Scale } from "../geometry.js"
 */
import { CANDIDATE, SPLITTING } from "../model.js";

// Bits of a site, beside the cell's own flags.
const LEFT = 4;
const BELOW = 8;
const FINER = 16;

/**
 * The sites that cover a scale, each at least `pixels` wide.
 *
 * @param {Scale} scale
 * @param {number} pixels
 */
function sitesOf({ lo, hi, gain }, pixels) {
  const perUnit = 2 ** Math.max(0, Math.floor(Math.log2(Math.abs(gain) / pixels)));
  const first = Math.floor(Math.max(lo, 0) * perUnit);
  return { perUnit, first, count: Math.max(0, Math.ceil(Math.min(hi, 1) * perUnit) - first) };
}

/**
 * Lists of boxes in the domain, each as x0, y0, x1, y1.
 *
 * @typedef {object} Mesh
 * @property {number[]} edges
 * @property {number[]} candidateEdges
 * @property {number[]} candidates
 * @property {number[]} splitting
 * @property {number[]} finer Where cells are too small to draw.
 * @property {number[]} splitCells Those about to split that are large enough to carry a sign.
 */

/**
 * The cells in a plane.
 *
 * @param {Pick<Frame, "cells" | "flags">} frame
 * @param {{x: Scale, y: Scale, axes: number[]}} panel
 * @param {number[]} anchor A point in the plane.
 * @param {number} pixels The smallest cell worth drawing.
 * @returns {Mesh}
 */
export function traceMesh({ cells, flags }, { x, y, axes: [across, up] }, anchor, pixels) {
  const dimension = anchor.length;
  const depth = 3 - across - up;
  const cut = Math.min(anchor[depth] ?? 0, 1 - Number.EPSILON);
  const [columns, rows] = [sitesOf(x, pixels), sitesOf(y, pixels)];
  const [width, height] = [columns.count, rows.count];
  const sites = new Uint8Array(width * height);
  /** @type {Mesh} */
  const mesh = { edges: [], candidateEdges: [], candidates: [], splitting: [], finer: [], splitCells: [] };

  // Most rows and columns hold nothing, and need not be read back.
  const [inRow, inColumn] = [new Uint8Array(height), new Uint8Array(width)];
  /** @type {(i0: number, i1: number, j0: number, j1: number, bits: number) => void} */
  const mark = (i0, i1, j0, j1, bits) => {
    for (let j = j0; j < j1; j++) {
      inRow[j] |= bits;
      for (let site = j * width + i0; site < j * width + i1; site++) sites[site] |= bits;
    }
  };

  for (let cell = 0, lo = 0; cell < flags.length; cell++, lo += 2 * dimension) {
    const hi = lo + dimension;
    if (dimension === 3 && (cells[lo + depth] > cut || cells[hi + depth] <= cut)) continue;
    const left = cells[lo + across] * columns.perUnit - columns.first;
    const right = cells[hi + across] * columns.perUnit - columns.first;
    const low = cells[lo + up] * rows.perUnit - rows.first;
    const high = cells[hi + up] * rows.perUnit - rows.first;
    if (right <= 0 || high <= 0 || left >= width || low >= height) continue;
    const side = Math.min(right - left, high - low);
    const bits = flags[cell] | (side < 1 ? FINER : 0);
    const i0 = Math.max(0, Math.floor(left));
    const i1 = Math.min(width, Math.ceil(right));
    const j0 = Math.max(0, Math.floor(low));
    const j1 = Math.min(height, Math.ceil(high));
    if (j0 === low) mark(i0, i1, j0, j0 + 1, BELOW);
    if (i0 === left) mark(i0, i0 + 1, j0, j1, LEFT);
    if (bits) mark(i0, i1, j0, j1, bits);
    if (i0 === left) inColumn[i0] = LEFT;
    if (bits & SPLITTING && side >= 4) {
      mesh.splitCells.push(cells[lo + across], cells[lo + up], cells[hi + across], cells[hi + up]);
    }
  }

  /**
   * @param {number[]} list
   * @param {number} i0
   * @param {number} j0
   * @param {number} i1
   * @param {number} j1
   */
  const add = (list, i0, j0, i1, j1) => {
    const [dx, dy] = [1 / columns.perUnit, 1 / rows.perUnit];
    list.push(
      (columns.first + i0) * dx,
      (rows.first + j0) * dy,
      (columns.first + i1) * dx,
      (rows.first + j1) * dy,
    );
  };
  /**
   * @param {number} site
   * @param {number} neighbour
   */
  const edge = (site, neighbour) => {
    // Lines through cells that are finer still would pass for a coarser grid.
    if (sites[site] & sites[neighbour] & FINER) return null;
    return (sites[site] | sites[neighbour]) & CANDIDATE ? mesh.candidateEdges : mesh.edges;
  };
  /** @param {number} bits */
  const tint = (bits) => (bits & SPLITTING ? mesh.splitting : bits & CANDIDATE ? mesh.candidates : null);

  for (let j = 0, row = 0; j < height; j++, row += width) {
    /** @type {Parameters<typeof runs>[2]} */
    const fill = (list, from, to) => add(list, from, j, to, j + 1);
    if (inRow[j] & (CANDIDATE | SPLITTING)) runs(width, (i) => tint(sites[row + i]), fill);
    if (inRow[j] & FINER) runs(width, (i) => (sites[row + i] & FINER ? mesh.finer : null), fill);
    if (j === 0 || !(inRow[j] & BELOW)) continue;
    runs(
      width,
      (i) => (sites[row + i] & BELOW ? edge(row + i, row + i - width) : null),
      (list, from, to) => add(list, from, j, to, j),
    );
  }
  for (let i = 1; i < width; i++) {
    if (!inColumn[i]) continue;
    runs(
      height,
      (j) => (sites[j * width + i] & LEFT ? edge(j * width + i, j * width + i - 1) : null),
      (list, from, to) => add(list, i, from, i, to),
    );
  }
  return mesh;
}

/**
 * Reports each stretch of indices that belong to the same list.
 *
 * @param {number} count
 * @param {(index: number) => number[] | null} listOf
 * @param {(list: number[], from: number, to: number) => void} report
 */
function runs(count, listOf, report) {
  let current = null;
  for (let index = 0, from = 0; index <= count; index++) {
    const list = index < count ? listOf(index) : null;
    if (list === current) continue;
    if (current) report(current, from, index);
    current = list;
    from = index;
  }
}

/**
 * A 1D cell, or all those within one pixel: their largest bound and level, and any of their flags.
 *
 * @typedef {{lo: number, hi: number, bound: number, level: number, flags: number}} Span
 */

/**
 * The 1D cells along a scale, from left to right.
 *
 * @param {Pick<Frame, "cells" | "flags" | "bounds">} frame
 * @param {Scale} scale
 * @returns {Span[]}
 */
export function traceSpans({ cells, flags, bounds }, scale) {
  const { perUnit, first, count } = sitesOf(scale, 1);
  /** @type {(Span | undefined)[]} */
  const sites = Array(count).fill(undefined);
  for (let cell = 0; cell < flags.length; cell++) {
    const from = Math.floor(cells[2 * cell] * perUnit);
    const to = Math.ceil(cells[2 * cell + 1] * perUnit);
    if (to <= first || from >= first + count) continue;
    const site = Math.max(0, from - first);
    sites[site] ??= { lo: from / perUnit, hi: to / perUnit, bound: -Infinity, level: 0, flags: 0 };
    const span = sites[site];
    span.bound = Math.max(span.bound, bounds[cell]);
    span.level = Math.max(span.level, Math.round(-Math.log2(cells[2 * cell + 1] - cells[2 * cell])));
    span.flags |= flags[cell];
  }
  return sites.filter((span) => span !== undefined);
}
