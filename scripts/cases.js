// The reference scenes, for the tests and the benchmarks.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.js";
import { seeded } from "./random.js";

/** @typedef {import("../web/solver/types.js").Scene} Scene */

/** @param {string} name @returns {Scene} */
export function readCase(name) {
  return JSON.parse(readFileSync(join(root, "scene/testdata/cases", `${name}.json`), "utf8"));
}

/**
 * A microscope-like frame of n×n samples, with sources of height 100 to 300.
 * @param {number} n @param {number} sources @param {number} precision
 * @returns {Scene}
 */
export function imageScene(n, sources, precision) {
  const random = seeded(1);
  const inside = () => random(0, (n - 1) / n);
  return {
    samples: [n, n],
    kernel: { type: "gaussian", sigma: 1.1 / n, amplitude: 1 },
    spikes: Array.from({ length: sources }, () => ({
      position: [inside(), inside()],
      weight: random(100, 300),
    })),
    noise: { sigma: 5, seed: 1 },
    lambda: 50,
    constraint: "nonnegative",
    precision,
  };
}
