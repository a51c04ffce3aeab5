// The octree as few enough lines to see through.

/**
 * @import { Frame } from "../../solver/types.js"
 * @import { Memo } from "../memo.js"
 */

import { memo } from "../memo.js";
import { CANDIDATE } from "../model.js";

/** Boxes below this level are a few pixels wide. */
const DEEPEST = 6;

/** A level with more boxes than this is drawn by its outline alone. */
const CROWDED = 150;

/** With more than this, even its outline is a dark blot, and it is left out. */
const MOST_BOXES = 2500;

/** The ways in which two neighbours out of four boxes lie around an edge. */
const FLAT = [0b0011, 0b0110, 0b1100, 0b1001];

/** @typedef {{levels: number[][], candidates: number[]}} Octree Lists of edges, six coordinates each. */

/** @type {Memo<Set<number>[][]>} */
const found = memo();

/** @type {Memo<number[]>} */
const traced = memo();

/**
 * For each level, the edges of its boxes that have been split; a level that is split throughout
 * has none. And the edges of the candidates, enlarged to a size that can be seen.
 *
 * @param {Pick<Frame, "cells" | "flags">} frame
 * @returns {Octree}
 */
export function traceOctree({ cells, flags }) {
  const [split, candidates] = found(cells, "", () => boxesOf(cells, flags));
  /** @type {(boxes: Set<number>, level: number) => number[]} */
  const edges = (boxes, level) => traced(boxes, "", () => edgesOf(boxes, level));
  return {
    levels: split.map((boxes, level) => (boxes.size === 8 ** level ? [] : edges(boxes, level))),
    candidates: candidates.flatMap(edges),
  };
}

// A box's indices, shifted by one so that its neighbours have keys too, packed into one number.
const STRIDES = [1, 1 << 8, 1 << 16];
const ORIGIN = STRIDES[0] + STRIDES[1] + STRIDES[2];

/**
 * By level, the boxes that have been split, and those that are or hold a candidate.
 *
 * @param {Float64Array} cells
 * @param {Uint8Array} flags
 */
function boxesOf(cells, flags) {
  /** @returns {Set<number>[]} */
  const empty = () => Array.from({ length: DEEPEST + 1 }, () => new Set());
  const [split, candidates] = [empty(), empty()];
  /**
   * @param {number} at
   * @param {number} level
   */
  const keyOf = (at, level) => {
    const count = 1 << level;
    return ORIGIN + ((cells[at] * count) | ((cells[at + 1] * count) << 8) | ((cells[at + 2] * count) << 16));
  };
  for (let at = 0; at < cells.length; at += 6) {
    const edge = Math.min(
      cells[at + 3] - cells[at],
      cells[at + 4] - cells[at + 1],
      cells[at + 5] - cells[at + 2],
    );
    const own = 31 - Math.clz32(1 / edge);
    const shown = Math.min(DEEPEST - 1, own);
    if (flags[at / 6] & CANDIDATE) candidates[shown].add(keyOf(at, shown));
    for (let level = Math.min(DEEPEST, own - 1); level >= 0 && !split[level].has(keyOf(at, level)); level--) {
      split[level].add(keyOf(at, level));
    }
  }
  return [split, candidates];
}

/**
 * Four boxes meet at an edge. It is hidden if all are in the set, and lies in a flat face if two
 * neighbours are.
 *
 * @param {Set<number>} boxes
 * @param {number} level
 */
function edgesOf(boxes, level) {
  /** @type {number[]} */
  const edges = [];
  if (boxes.size > MOST_BOXES) return edges;
  const step = 2 ** -level;
  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [STRIDES[(axis + 1) % 3], STRIDES[(axis + 2) % 3]];
    // For each edge, a bit per box around it.
    /** @type {Map<number, number>} */
    const around = new Map();
    [0, u, u + v, v].forEach((offset, side) => {
      for (const box of boxes) around.set(box + offset, (around.get(box + offset) ?? 0) | (1 << side));
    });
    around.forEach((sides, key) => {
      if (sides === 0b1111 || (boxes.size > CROWDED && FLAT.includes(sides))) return;
      const from = [((key & 255) - 1) * step, (((key >> 8) & 255) - 1) * step, ((key >> 16) - 1) * step];
      edges.push(...from, ...from.with(axis, from[axis] + step));
    });
  }
  return edges;
}
