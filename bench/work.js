// The solves that are timed, by name.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { imageScene, readCase } from "../scripts/cases.js";
import { root } from "../scripts/paths.js";

/**
 * A scene to solve, or a data file in which to locate sources.
 * @typedef {{scene: import("../scripts/cases.js").Scene, file?: undefined}
 *   | {file: string, options: object, scene?: undefined}} Work
 */

const folder = join(root, "scene/presets");
/** @type {import("../web/solver/types.js").Preset[]} */
const presets = readdirSync(folder).flatMap(
  (name) => JSON.parse(readFileSync(join(folder, name), "utf8")).presets,
);

/** @param {string} id */
function preset(id) {
  const found = presets.find((preset) => preset.id === id);
  if (!found) throw new Error(`There is no preset ${id}`);
  return { scene: found.scene };
}

/** @type {Record<string, Work>} */
export const solves = {
  "paper-1d": { scene: readCase("paper-1d") },
  "paper-2d": { scene: readCase("paper-2d") },
  "paper-2d second-order": { scene: { ...readCase("paper-2d"), selector: "second-order" } },
  "ten-spikes": { scene: readCase("ten-spikes") },
  noisy: { scene: readCase("noisy") },
  cube: { scene: readCase("cube") },
  "image 64": { scene: imageScene(64, 40, 13) },
  "image 202": { scene: imageScene(202, 400, 15) },
  "image 202 hybrid": { scene: { ...imageScene(202, 400, 15), method: "hybrid" } },
  "variable-width": preset("variable-width"),
  neuron: preset("neuron"),
  astigmatic: preset("astigmatic"),
};

/** Pairs of rows whose ratio is printed too, as it depends less on the machine's speed. */
export const comparisons = [
  ["image 202", "image 64"],
  ["paper-2d hybrid", "paper-2d"],
  ["image 202 hybrid", "image 202"],
  ["variable-width", "paper-2d"],
  ["neuron", "paper-2d"],
  ["astigmatic", "cube"],
];

for (const name of ["paper-1d", "paper-2d"]) {
  for (const method of ["hybrid", "uniform", "frank-wolfe", "sliding-frank-wolfe", "particles"]) {
    solves[`${name} ${method}`] = { scene: { ...readCase(name), method } };
  }
}

// Public data, which the repository does not carry.
const data = process.env.SPIKEGRID_DATA ?? join(root, "../shared/data");
for (const [name, options] of Object.entries({
  "tubulins1_00020.tif": { sigma: 0.84, pixelSize: 150 },
  "bundled_hd_00001.tif": { sigma: 1.1 },
  "nacl01.dat": {},
})) {
  const file = join(data, name);
  if (existsSync(file)) solves[`locate ${name}`] = { file, options };
}
