// The solver knows which combinations it refuses, and what else must change when a kernel or a loss does.

/** @import { Catalog, Option, Scene, Solver } from "../solver/types.js" */
/** @import { Store } from "./store.js" */
import { edit, revise } from "./actions.js";
import { override, overridesFor, sceneIn } from "./draft.js";
import { cancel } from "./playback.js";
import { END, isBusy } from "./state.js";

/** Keeps `options` up with the scene. @param {Store} store */
export function listChoices(store) {
  store.watch(
    // For an image the list takes a while, and the own-data panel has no use for it.
    (state) => !state.dragging && (state.tab !== "data" || state.rival) && state.shown && [state.shown.draft],
    async (signal, { runs }) => {
      await store.until((state) => !isBusy(state));
      if (signal.aborted) return;
      // The list only saves a round trip: the validator still sees every pick.
      const options = await Promise.all(runs.map((_, pane) => choicesIn(store, pane).catch(() => [])));
      if (!signal.aborted) store.set({ options });
    },
  );
}

/**
 * Sets a name or a flag, with whatever goes with it.
 * @param {Store} store
 * @param {string} field
 * @param {string | boolean} value
 * @param {number} pane
 * @returns {Promise<unknown>}
 */
export async function pick(store, field, value, pane) {
  const { scene } = store.state;
  const plain = overridesFor(sceneIn(store.state, pane), field, value);
  if (field !== "dimension" && !field.includes(".")) return edit(store, plain, { pane });
  // The question would otherwise wait behind a solve that is about to be replaced.
  cancel(store);
  try {
    const options = await choicesIn(store, pane);
    // A patch is for the scene that it was made from.
    if (store.state.scene !== scene) return await pick(store, field, value, pane);
    const patch = options.find((option) => option.field === field && option.value === value)?.patch ?? plain;
    if (pane > 0 || !(field === "dimension" || field === "kernel.type")) return edit(store, patch, { pane });
    return revise(store, {
      scene: override(scene, patch),
      guess: [],
      ...(field === "dimension" && { preset: null }),
    });
  } catch (error) {
    store.report(error);
  }
}

/** Opens a second pane, with another selector than the first's, or closes it. @param {Store} store */
export async function toggleCompare(store) {
  if (store.state.rival) return revise(store, { rival: null });
  cancel(store);
  const options = await choicesIn(store, 0).catch(() => []);
  const { scene, tab } = store.state;
  const others = options.filter((o) => o.field === "selector" && !o.refused && o.value !== scene.selector);
  const other = others.find((option) => option.value === "second-order") ?? others.at(-1);
  const selector = scene.method === "refine" && other ? other.value : scene.selector;
  revise(store, { rival: { method: "refine", selector } }, { at: END });
  if (tab === "explore") store.set({ tab: "charts" });
}

/** @param {Store} store @param {number} pane */
async function choicesIn(store, pane) {
  const { state } = store;
  const scene = sceneIn(state, pane);
  const solver = await store.solver(pane);
  const more =
    pane === 0 && state.catalog && !scene.measurements ? dimensions(solver, scene, state.catalog) : [];
  return (await Promise.all([solver.options(scene), more])).flat();
}

/**
 * Sources mean little once flattened or lifted, so a new dimension brings the geometry of its first
 * preset, and keeps the rest of the scene.
 * @param {Solver} solver
 * @param {Scene} scene
 * @param {Catalog} catalog
 * @returns {Promise<Option[]>}
 */
function dimensions(solver, scene, { presets }) {
  const oneSigned = scene.constraint !== "signed";
  const hasWidth = scene.kernel.sigma !== undefined;
  return Promise.all(
    [1, 2, 3].map(async (dimension) => {
      const field = { field: "dimension", value: String(dimension) };
      if (dimension === scene.samples.length) return { ...field, patch: {} };
      const model = presets.find((preset) => preset.scene.samples.length === dimension)?.scene ?? scene;
      const patch = {
        // A kernel with no width is spectral, and needs an odd count.
        samples: model.samples.map((count) => (hasWidth ? count : count | 1)),
        kernel: { ...scene.kernel, sigma: hasWidth ? model.kernel.sigma : undefined },
        spikes: model.spikes?.map((spike) =>
          oneSigned ? { ...spike, weight: Math.abs(spike.weight) } : spike,
        ),
        background: scene.background && { ...scene.background, values: undefined, smooth: undefined },
        loss: scene.loss && { ...scene.loss, weights: undefined },
        name: null,
        axes: null,
        partition: null,
        startPoints: null,
      };
      const refused = await solver.validate(override(scene, patch)).then(
        () => undefined,
        (error) => error.message,
      );
      return { ...field, patch, refused };
    }),
  );
}
