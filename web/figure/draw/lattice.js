// Cells reduced to what a screen can show. They are laid on a dyadic lattice a few pixels fine and
// read back as long runs, so the cost of drawing depends on the picture's size, not on their number.

/**
 * @import { Frame } from "../../solver/types.js"
 * @import { Scale } from "../geometry.js"
 * @import { Memo } from "../memo.js"
 */
import { memo } from "../memo.js";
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

/** Enough for a slice and the walls of a turning cube. @type {Memo<Lattice>} */
const lattices = memo(8);

/** @type {Memo<Mesh>} */
const meshes = memo();

/**
 * The cells in a plane.
 *
 * @param {Pick<Frame, "cells" | "flags">} frame
 * @param {{x: Scale, y: Scale, axes: number[]}} panel
 * @param {number[]} anchor A point in the plane.
 * @param {number} pixels The smallest cell worth drawing.
 * @returns {Mesh}
 */
export function traceMesh(frame, { x, y, axes }, anchor, pixels) {
  const sides = [sitesOf(x, pixels), sitesOf(y, pixels)];
  const key = JSON.stringify([sides, axes, anchor]);
  const lattice = lattices(frame.cells, key, () => new Lattice(sides).lay(frame, axes, anchor));
  return meshes(lattice, "", () => readMesh(lattice));
}

/** The sites in view, with the bits that cells have left on them. */
class Lattice {
  /** @param {ReturnType<typeof sitesOf>[]} sides */
  constructor([columns, rows]) {
    this.columns = columns;
    this.rows = rows;
    this.sites = new Uint8Array(columns.count * rows.count);
    // Most rows and columns hold nothing, and need not be read back.
    this.inRow = new Uint8Array(rows.count);
    this.inColumn = new Uint8Array(columns.count);
    /** @type {number[]} */
    this.splitCells = [];
  }

  /**
   * @param {Pick<Frame, "cells" | "flags">} frame
   * @param {number[]} axes
   * @param {number[]} anchor
   */
  lay({ cells, flags }, [across, up], anchor) {
    const dimension = anchor.length;
    const depth = 3 - across - up;
    const cut = Math.min(anchor[depth] ?? 0, 1 - Number.EPSILON);
    for (
      let cell = 0, lo = 0, hi = dimension;
      cell < flags.length;
      cell++, lo += 2 * dimension, hi = lo + dimension
    ) {
      if (dimension === 3 && (cells[lo + depth] > cut || cells[hi + depth] <= cut)) continue;
      this.#layCell(cells[lo + across], cells[lo + up], cells[hi + across], cells[hi + up], flags[cell]);
    }
    return this;
  }

  /** @type {(x0: number, y0: number, x1: number, y1: number, flags: number) => void} */
  #layCell(x0, y0, x1, y1, flags) {
    const { columns, rows } = this;
    const left = x0 * columns.perUnit - columns.first;
    const right = x1 * columns.perUnit - columns.first;
    const low = y0 * rows.perUnit - rows.first;
    const high = y1 * rows.perUnit - rows.first;
    if (right <= 0 || high <= 0 || left >= columns.count || low >= rows.count) return;
    const i0 = Math.max(0, Math.floor(left)) | 0;
    const j0 = Math.max(0, Math.floor(low)) | 0;
    const i1 = Math.min(columns.count, Math.ceil(right)) | 0;
    const j1 = Math.min(rows.count, Math.ceil(high)) | 0;
    const side = Math.min(right - left, high - low);
    const bits = flags | (side < 1 ? FINER : 0);
    if (bits && side >= 8) this.#fill(i0, i1, j0, j1, bits);
    else if (bits) this.#mark(i0, i1, j0, j1, bits);
    if (j0 === low) this.#mark(i0, i1, j0, j0 + 1, BELOW);
    if (i0 === left) this.#mark(i0, i0 + 1, j0, j1, LEFT);
    if (flags & SPLITTING && side >= 4) this.splitCells.push(x0, y0, x1, y1);
  }

  /**
   * `#mark` for a large cell, which shares no site. It is quick even before the code is optimised.
   * @type {(i0: number, i1: number, j0: number, j1: number, bits: number) => void}
   */
  #fill(i0, i1, j0, j1, bits) {
    for (let j = j0, row = j0 * this.columns.count; j < j1; j++, row += this.columns.count) {
      this.inRow[j] |= bits;
      this.sites.fill(bits, row + i0, row + i1);
    }
  }

  /** @type {(i0: number, i1: number, j0: number, j1: number, bits: number) => void} */
  #mark(i0, i1, j0, j1, bits) {
    const width = this.columns.count;
    this.inColumn[i0] |= bits;
    for (let j = j0; j < j1; j++) {
      this.inRow[j] |= bits;
      for (let i = i0; i < i1; i++) this.sites[j * width + i] |= bits;
    }
  }
}

/**
 * @param {Lattice} lattice
 * @returns {Mesh}
 */
function readMesh({ columns, rows, sites, inRow, inColumn, splitCells }) {
  const [width, height] = [columns.count, rows.count];
  /** @type {Mesh} */
  const mesh = { edges: [], candidateEdges: [], candidates: [], splitting: [], finer: [], splitCells };
  const x = (/** @type {number} */ i) => (columns.first + i) / columns.perUnit;
  const y = (/** @type {number} */ j) => (rows.first + j) / rows.perUnit;
  /** @type {(site: number, side: number) => number[] | null} */
  const edge = (site, side) => {
    const neighbour = sites[site - (side === LEFT ? 1 : width)];
    // Lines through cells that are finer still would pass for a coarser grid.
    if (!(sites[site] & side) || sites[site] & neighbour & FINER) return null;
    return (sites[site] | neighbour) & CANDIDATE ? mesh.candidateEdges : mesh.edges;
  };
  /** @param {number} bits */
  const tint = (bits) => (bits & SPLITTING ? mesh.splitting : bits & CANDIDATE ? mesh.candidates : null);

  for (let j = 0, row = 0; j < height; j++, row += width) {
    /** @type {Parameters<typeof runs>[2]} */
    const fill = (list, from, to) => list.push(x(from), y(j), x(to), y(j + 1));
    /** @type {Parameters<typeof runs>[2]} */
    const line = (list, from, to) => list.push(x(from), y(j), x(to), y(j));
    if (inRow[j] & (CANDIDATE | SPLITTING)) runs(width, (i) => tint(sites[row + i]), fill);
    if (inRow[j] & FINER) runs(width, (i) => (sites[row + i] & FINER ? mesh.finer : null), fill);
    if (inRow[j] & BELOW && j > 0) runs(width, (i) => edge(row + i, BELOW), line);
  }
  for (let i = 1; i < width; i++) {
    /** @type {Parameters<typeof runs>[2]} */
    const line = (list, from, to) => list.push(x(i), y(from), x(i), y(to));
    if (inColumn[i] & LEFT) runs(height, (j) => edge(j * width + i, LEFT), line);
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
 * Visits the cells of a plane that are in sight, with their edges in pixels, cut to the panel.
 *
 * @param {Pick<Frame, "cells" | "flags">} frame
 * @param {{x: Scale, y: Scale, axes: number[]}} panel
 * @param {number[]} anchor
 * @param {(cell: number, left: number, top: number, right: number, bottom: number) => void} visit
 */
export function eachCell({ cells, flags }, { x, y, axes: [across, up] }, anchor, visit) {
  const dimension = anchor.length;
  const depth = 3 - across - up;
  const cut = Math.min(anchor[depth] ?? 0, 1 - Number.EPSILON);
  for (let cell = 0; cell < flags.length; cell++) {
    const lo = 2 * dimension * cell;
    const hi = lo + dimension;
    if (dimension === 3 && (cells[lo + depth] > cut || cells[hi + depth] <= cut)) continue;
    const left = x.within(cells[lo + across]);
    const right = x.within(cells[hi + across]);
    const a = y.within(cells[lo + up]);
    const b = y.within(cells[hi + up]);
    if (left < right && a !== b) visit(cell, left, Math.min(a, b), right, Math.max(a, b));
  }
}

/**
 * A 1D cell, or all those within one pixel: their largest bound and level, and any of their flags.
 *
 * @typedef {{lo: number, hi: number, bound: number, level: number, flags: number}} Span
 */

/**
 * The cells along a scale, from left to right: those of a 1D scene, or those on a cut through a 2D one.
 *
 * @param {Pick<Frame, "cells" | "flags" | "bounds">} frame
 * @param {Scale} scale
 * @param {{along: number, at: number}} [cut]
 * @returns {Span[]}
 */
export function traceSpans({ cells, flags, bounds }, scale, cut) {
  const [dimension, along, at] = cut ? [2, cut.along, Math.min(cut.at, 1 - Number.EPSILON)] : [1, 0, 0];
  const { perUnit, first, count } = sitesOf(scale, 1);
  /** @type {(Span | undefined)[]} */
  const sites = Array(count).fill(undefined);
  for (let cell = 0; cell < flags.length; cell++) {
    const corner = 2 * dimension * cell;
    if (cut && (cells[corner + 1 - along] > at || cells[corner + 3 - along] <= at)) continue;
    const [lo, hi] = [cells[corner + along], cells[corner + dimension + along]];
    const [from, to] = [Math.floor(lo * perUnit), Math.ceil(hi * perUnit)];
    if (to <= first || from >= first + count) continue;
    const site = Math.max(0, from - first);
    sites[site] ??= { lo: from / perUnit, hi: to / perUnit, bound: -Infinity, level: 0, flags: 0 };
    const span = sites[site];
    span.bound = Math.max(span.bound, bounds[cell]);
    span.level = Math.max(span.level, Math.round(-Math.log2(hi - lo)));
    span.flags |= flags[cell];
  }
  return sites.filter((span) => span !== undefined);
}
