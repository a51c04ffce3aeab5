// Files as an instrument would save them, simulated by the solver. They say nothing of their sources.

/** @import { LocateOptions } from "../../solver/data-types.js" */
/** @import { Solver } from "../../solver/types.js" */
/** @import { Store } from "../store.js" */
import { csvBlob } from "../../ui/files.js";
import { presetDraft } from "../draft.js";
import { axisNames, fileUnits } from "../sources.js";
import { openData } from "./load.js";
import { blinkingMovie } from "./movie.js";
import { solveStack } from "./stack.js";

/** @typedef {{title: string, hint: string, make: (solver: Solver) => Promise<File>, options?: LocateOptions}} Example */

/** @type {Example[]} */
export const EXAMPLES = [
  {
    title: "A spectrum",
    hint: "Seven simulated lines, two of them in one hump.",
    make: (solver) => presetFile(solver, "spectrum"),
  },
  {
    title: "A microscope frame",
    hint: "22 simulated emitters on 48 × 48 pixels.",
    make: (solver) => presetFile(solver, "microscope"),
    options: { pixelSize: 100 },
  },
  {
    title: "A blinking movie",
    hint: "Simulated molecules shine a few at a time, and draw rings and lines finer than the blur.",
    make: blinkingMovie,
    options: { pixelSize: 100 },
  },
];

/** @param {Store} store @param {Example} example */
export async function openExample(store, { make, options }) {
  const pending = {};
  store.set({ pending });
  try {
    await store.until(({ engine }) => engine === "ready");
    const file = await make(await store.solver("data"));
    if (store.state.pending !== pending) return;
    await openData(store, file, options);
    const { origin } = store.state.request.draft;
    if (origin?.file === file && origin.info.frames > 1) solveStack(store);
  } catch (error) {
    store.report(error);
    if (store.state.pending === pending) store.set({ pending: null });
  }
}

/** @param {Solver} solver @param {string} id */
async function presetFile(solver, id) {
  const setup = await solver.configure(presetDraft((await solver.catalog()).presets, id).scene);
  const { scene, measurements, positions } = setup;
  const [width, height] = scene.samples;
  const rows = height
    ? Array.from({ length: height }, (_, y) => [...measurements.subarray(y * width, (y + 1) * width)])
    : [
        [axisNames(setup)[0], "signal"],
        ...[...positions[0]].map((x, i) => [fileUnits(scene, [x])[0], measurements[i]]),
      ];
  return new File([csvBlob(rows)], `${id}.csv`);
}
