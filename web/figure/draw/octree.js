// The octree as few enough lines to see through.

/**
 * @import { Frame } from "../../solver/types.js"
 * @import { Memo } from "../memo.js"
 */

import { range, sum } from "d3-array";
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

/**
 * Boxes of one level and shape, by their indices. An axis along which the kernel is wide is halved
 * less often than the level says.
 *
 * @typedef {{level: number, halvings: number[], keys: Set<number>}} Boxes
 */

/** @type {Memo<Octree>} */
const traced = memo();

/**
 * For each level, the edges of its boxes that have been split; a level that is split throughout
 * has none. And the edges of the candidates, enlarged to a size that can be seen.
 *
 * @param {Pick<Frame, "cells" | "flags">} frame
 * @returns {Octree}
 */
export function traceOctree({ cells, flags }) {
  return traced(cells, "", () => {
    const [split, candidates] = boxesOf(cells, flags);
    const partial = split.filter(({ keys, halvings }) => keys.size < 2 ** sum(halvings));
    return {
      levels: range(DEEPEST + 1).map((level) =>
        partial.filter((one) => one.level === level).flatMap(edgesOf),
      ),
      candidates: candidates.flatMap(edgesOf),
    };
  });
}

// A box's indices, shifted by one so that its neighbours have keys too, packed into one number.
const STRIDES = [1, 1 << 8, 1 << 16];
const ORIGIN = STRIDES[0] + STRIDES[1] + STRIDES[2];

/**
 * The boxes that have been split, and those that are or hold a candidate.
 *
 * @param {Float64Array} cells
 * @param {Uint8Array} flags
 */
function boxesOf(cells, flags) {
  /** @type {Map<number, Boxes>[]} */
  const [split, candidates] = [new Map(), new Map()];
  const own = [0, 0, 0];
  /**
   * Adds the box that holds a cell, so many levels above it.
   *
   * @type {(all: Map<number, Boxes>, at: number, level: number, up: number) => boolean} Whether it is new.
   */
  const add = (all, at, level, up) => {
    let [shape, key] = [level, ORIGIN];
    for (let axis = 0; axis < 3; axis++) {
      const halvings = Math.max(0, own[axis] - up);
      shape = 8 * shape + halvings;
      key += Math.floor(cells[at + axis] * (1 << halvings)) * STRIDES[axis];
    }
    const boxes = all.get(shape) ?? { level, halvings: own.map((n) => Math.max(0, n - up)), keys: new Set() };
    all.set(shape, boxes);
    return boxes.keys.size < boxes.keys.add(key).size;
  };
  for (let at = 0; at < cells.length; at += 6) {
    for (let axis = 0; axis < 3; axis++)
      own[axis] = Math.round(-Math.log2(cells[at + 3 + axis] - cells[at + axis]));
    const deepest = Math.max(own[0], own[1], own[2]);
    const shown = Math.min(DEEPEST - 1, deepest);
    if (flags[at / 6] & CANDIDATE) add(candidates, at, shown, deepest - shown);
    let level = Math.min(DEEPEST, deepest - 1);
    while (level >= 0 && add(split, at, level, deepest - level)) level--;
  }
  return [[...split.values()], [...candidates.values()]];
}

/**
 * Four boxes meet at an edge. It is hidden if all are in the set, and lies in a flat face if two
 * neighbours are.
 *
 * @param {Boxes} boxes
 */
function edgesOf({ keys: boxes, halvings }) {
  /** @type {number[]} */
  const edges = [];
  if (boxes.size > MOST_BOXES) return edges;
  const steps = halvings.map((count) => 2 ** -count);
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
      const from = steps.map((step, i) => (((key >> (8 * i)) & 255) - 1) * step);
      edges.push(...from, ...from.with(axis, from[axis] + steps[axis]));
    });
  }
  return edges;
}
