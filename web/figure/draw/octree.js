// The octree as few enough lines to see through.

/** @import { Frame } from "../../solver/types.js" */

/** Boxes below this level are a few pixels wide. */
const DEEPEST = 6;

/** A level with more boxes than this is drawn by its outline alone. */
const CROWDED = 150;

/** @type {WeakMap<Float64Array, number[][]>} */
const traced = new WeakMap();

/**
 * For each level, the edges of its boxes that have been split, six coordinates each. The cube
 * itself, and any other level that is split throughout, has none.
 *
 * @param {Pick<Frame, "cells">} frame
 * @returns {number[][]}
 */
export function octreeEdges({ cells }) {
  let levels = traced.get(cells);
  if (!levels) {
    levels = splitBoxes(cells).map((boxes, level) =>
      boxes.size === 8 ** level ? [] : edgesOf(boxes, level),
    );
    traced.set(cells, levels);
  }
  return levels;
}

// A box's indices, shifted by one so that its neighbours have keys too, packed into one number.
const STRIDES = [1, 1 << 8, 1 << 16];
const ORIGIN = STRIDES[0] + STRIDES[1] + STRIDES[2];

/** @param {Float64Array} cells */
function splitBoxes(cells) {
  const levels = Array.from({ length: DEEPEST + 1 }, () => /** @type {Set<number>} */ (new Set()));
  for (let at = 0; at < cells.length; at += 6) {
    const edge = Math.min(
      cells[at + 3] - cells[at],
      cells[at + 4] - cells[at + 1],
      cells[at + 5] - cells[at + 2],
    );
    for (let level = Math.min(DEEPEST, Math.round(-Math.log2(edge)) - 1); level >= 0; level--) {
      let key = ORIGIN;
      for (let axis = 0; axis < 3; axis++) key += Math.floor(cells[at + axis] * (1 << level)) * STRIDES[axis];
      if (levels[level].has(key)) break;
      levels[level].add(key);
    }
  }
  return levels;
}

/**
 * Four boxes meet at an edge. It is hidden if all are split, and lies in a flat face if two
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
