// The octree as few enough lines to see through.

/** @import { Frame } from "../../solver/types.js" */

import { CANDIDATE } from "../model.js";

/** Boxes below this level are a few pixels wide. */
const DEEPEST = 6;

/** A level with more boxes than this is drawn by its outline alone. */
const CROWDED = 150;

/** @typedef {{levels: number[][], candidates: number[]}} Octree Lists of edges, six coordinates each. */

/** @type {WeakMap<Float64Array, Octree>} */
const traced = new WeakMap();

/**
 * For each level, the edges of its boxes that have been split; a level that is split throughout
 * has none. And the edges of the candidates, enlarged to a size that can be seen.
 *
 * @param {Pick<Frame, "cells" | "flags">} frame
 * @returns {Octree}
 */
export function traceOctree({ cells, flags }) {
  let octree = traced.get(cells);
  if (!octree) {
    const [split, candidates] = boxesOf(cells, flags);
    octree = {
      levels: split.map((boxes, level) => (boxes.size === 8 ** level ? [] : edgesOf(boxes, level))),
      candidates: candidates.flatMap(edgesOf),
    };
    traced.set(cells, octree);
  }
  return octree;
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
  const keyOf = (at, level) =>
    STRIDES.reduce((key, stride, axis) => key + Math.floor(cells[at + axis] * (1 << level)) * stride, ORIGIN);
  for (let at = 0; at < cells.length; at += 6) {
    const edge = Math.min(
      cells[at + 3] - cells[at],
      cells[at + 4] - cells[at + 1],
      cells[at + 5] - cells[at + 2],
    );
    const own = Math.round(-Math.log2(edge));
    const shown = Math.min(DEEPEST, own);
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
  const edges = [];
  const step = 2 ** -level;
  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [STRIDES[(axis + 1) % 3], STRIDES[(axis + 2) % 3]];
    const seen = new Set();
    for (const box of boxes) {
      for (const key of [box, box + u, box + v, box + u + v]) {
        if (seen.has(key)) continue;
        seen.add(key);
        const around = [key, key - u, key - u - v, key - v].map((other) => boxes.has(other));
        const count = around.filter(Boolean).length;
        const flat = count === 2 && around[0] !== around[2];
        if (count === 4 || (flat && boxes.size > CROWDED)) continue;
        const from = STRIDES.map((stride) => ((Math.floor(key / stride) % 256) - 1) * step);
        edges.push(...from, ...from.with(axis, from[axis] + step));
      }
    }
  }
  return edges;
}
