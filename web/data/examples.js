/** @import { Solver } from "../solver/types.js" */
import { csvBlob } from "../share/csv.js";
import { axisNames, fileUnits } from "../state/draft.js";

export const EXAMPLES = [
  { preset: "microscope", title: "A microscope frame" },
  { preset: "spectrum", title: "A spectrum" },
];

/**
 * A preset's measurements as an instrument would save them, with nothing known of the sources.
 * @param {Solver} solver
 * @param {string} id
 */
export async function simulateFile(solver, id) {
  const preset = (await solver.catalog()).presets.find((p) => p.id === id);
  if (!preset) throw new Error(`There is no preset ${id}.`);
  const { scene, measurements, positions } = await solver.configure(preset.scene);
  const [width, height] = scene.samples;
  const rows = height
    ? Array.from({ length: height }, (_, y) => [...measurements.subarray(y * width, (y + 1) * width)])
    : [
        [axisNames(scene)[0], "signal"],
        ...[...positions[0]].map((x, i) => [fileUnits(scene, [x])[0], measurements[i]]),
      ];
  const pixelSize = height ? (scene.axes?.[0].length ?? width) / width : undefined;
  return { file: new File([csvBlob(rows)], `${id}.csv`), options: { pixelSize } };
}
