/** @import { Catalog, Option, Scene, Solver } from "../solver/types.js" */
/** @import { Session } from "./session.js" */
/** @import { State } from "./store.js" */
import { override, overridesFor } from "./draft.js";

/** The scene in a pane. @param {State} state @param {number} pane */
export function sceneIn({ scene, rival }, pane) {
  return pane > 0 && rival ? override(scene, rival) : scene;
}

/**
 * Keeps `state.options` up with the scene, and applies the one that is picked. The solver knows
 * which combinations it refuses, and what else must change when a kernel or a loss does.
 */
export class Choices {
  #session;
  /** The draft that `state.options` are for, or will be. @type {State["accepted"]} */
  #asked = null;
  /** The scene and rival that they do fit. @type {unknown[]} */
  #fitted = [];

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  /** @param {State} state */
  async render(state) {
    if (state.phase !== "ready" || state.busy || state.dragging || state.accepted === this.#asked) return;
    // For an image the list takes a while, and the own-data panel has no use for it.
    if (state.tab === "data" && !state.rival) return;
    this.#asked = state.accepted;
    try {
      const options = await Promise.all(state.runs.map((_, pane) => this.#list(state, pane)));
      this.#fitted = [state.scene, state.rival];
      this.#session.store.set({ options });
    } catch {
      // The list only saves a round trip: the validator still sees every pick.
    }
  }

  /**
   * @param {string} field
   * @param {string | boolean} value
   * @param {number} pane
   * @returns {Promise<void>}
   */
  async pick(field, value, pane) {
    const session = this.#session;
    const { state } = session;
    const plain = overridesFor(sceneIn(state, pane), field, value);
    if (field !== "dimension" && !field.includes(".")) return session.edit(plain, { pane });
    try {
      const fresh = this.#fitted[0] === state.scene && this.#fitted[1] === state.rival;
      if (!fresh) session.cancel();
      const options = fresh ? state.options[pane] : await this.#list(state, pane);
      // A patch is for the scene that it was made from.
      if (session.state.scene !== state.scene) return await this.pick(field, value, pane);
      const option = options.find((candidate) => candidate.field === field && candidate.value === value);
      session.edit(option?.patch ?? plain, { pane });
    } catch (error) {
      session.report(error);
    }
  }

  /** Opens a second pane, with another selector than the first's. */
  async compare() {
    const { state } = this.#session;
    const listed = this.#fitted[0] === state.scene ? state.options[0] : undefined;
    const options = listed ?? (await this.#list(state, 0).catch(() => []));
    const { scene } = this.#session.state;
    const others = options.filter((o) => o.field === "selector" && !o.refused && o.value !== scene.selector);
    const rival = others.find((option) => option.value === "second-order") ?? others.at(-1);
    const selector = scene.method === "refine" && rival ? rival.value : scene.selector;
    this.#session.compare({ method: "refine", selector });
  }

  /**
   * @param {State} state
   * @param {number} pane
   */
  async #list(state, pane) {
    const solver = await this.#session.solver(pane);
    const scene = sceneIn(state, pane);
    const lists = [
      solver.options(scene),
      pane === 0 && state.catalog ? dimensions(solver, scene, state.catalog) : [],
    ];
    return (await Promise.all(lists)).flat();
  }
}

/**
 * Spikes mean little once flattened or lifted, so a new dimension brings the geometry of its first
 * preset, and keeps the rest of the scene.
 * @param {Solver} solver
 * @param {Scene} scene
 * @param {Catalog} catalog
 * @returns {Promise<Option[]>}
 */
function dimensions(solver, scene, { presets }) {
  if (scene.measurements) return Promise.resolve([]);
  const oneSigned = scene.constraint !== "signed";
  return Promise.all(
    [1, 2, 3].map(async (dimension) => {
      const model = presets.find((preset) => preset.scene.samples.length === dimension)?.scene ?? scene;
      const hasWidth = scene.kernel.sigma !== undefined;
      const patch = {
        // A kernel with no width is spectral, and needs an odd count.
        samples: model.samples.map((count) => (hasWidth ? count : count | 1)),
        kernel: { ...scene.kernel, sigma: hasWidth ? model.kernel.sigma : undefined },
        spikes: model.spikes?.map((spike) =>
          oneSigned ? { ...spike, weight: Math.abs(spike.weight) } : spike,
        ),
        background: scene.background && { ...scene.background, values: undefined },
        axes: null,
      };
      const refused = await solver.validate(override(scene, patch)).then(
        () => undefined,
        (error) => error.message,
      );
      return { field: "dimension", value: String(dimension), patch, refused };
    }),
  );
}
