// Own data's part of the state. A file that has reached the figure is in its draft, as `origin`,
// so that edits, Compare and undo carry it along.

/** @import { Estimates, FileInfo, LocateOptions, OpenOptions, Place } from "../../solver/data-types.js" */
/** @import { Scene } from "../../solver/types.js" */
/** @import { Draft } from "../draft.js" */
/** @import { Run, State } from "../state.js" */
/** @import { Store } from "../store.js" */
/** @import { Stack } from "./stack.js" */

/**
 * A file, how to read it, and how to solve it.
 * @typedef {object} Order
 * @property {string} id Of the file, in links and in the browser's storage.
 * @property {File} file
 * @property {OpenOptions} reading
 * @property {LocateOptions} options
 * @property {FileInfo} [info] Once it has been read.
 * @property {{columns?: string[], blocks?: string[], x?: string}} [offers] What a refusal gave to choose from, and the x that waits for a y.
 */

/** @typedef {Order & {info: FileInfo, place: Place, estimates: Estimates, posed: Scene}} Origin An order that has become a scene. */

/**
 * @typedef {object} Data
 * @property {Order | null} waiting An order that is not a scene yet: under way, cancelled or refused.
 * @property {{text: string, stop: AbortController} | null} task The work on it.
 * @property {{runs: Run[], id?: string} | null} refitted The last runs whose refit has ended, and their file.
 * @property {Order[]} recent The last few files, the newest first.
 * @property {string[]} kept Those of them that the browser has stored.
 * @property {string | null} forgotten The file that was on show when the user had them all forgotten.
 * @property {boolean} pasting Whether the box for pasted numbers is open.
 * @property {Stack | null} stack
 * @property {"frame" | "resolved" | "blurred"} picture What the stage shows of a stack.
 */

/** @type {Data} */
export const NO_DATA = {
  waiting: null,
  task: null,
  refitted: null,
  recent: [],
  kept: [],
  forgotten: null,
  pasting: false,
  stack: null,
  picture: "frame",
};

/** @param {Store} store @param {Partial<Data>} changes */
export const setData = (store, changes) => store.set({ data: { ...store.state.data, ...changes } });

/** Whether a scene holds measured data in a file's units, as a saved one does too. @param {Scene} scene Not validated yet. */
export const isOwnData = (scene) =>
  Boolean(
    scene?.measurements &&
      scene.axes?.length &&
      scene.axes.length < 3 &&
      (scene.kernel?.sigma || "estimates" in scene),
  );

/** A draft's order, with any λ or σ that was set outside the data panel. @param {Draft} draft @returns {Order | null} */
export function orderOf({ origin, scene }) {
  if (!origin) return null;
  const { id, file, reading, info, estimates, posed } = origin;
  const options = { ...origin.options };
  const width = (/** @type {Scene} */ { kernel }) => [kernel.sigma ?? []].flat()[0];
  const factors = { lambda: Number(scene.lambda) / Number(posed.lambda), sigma: width(scene) / width(posed) };
  for (const name of /** @type {const} */ (["lambda", "sigma"]))
    if (factors[name] > 0 && factors[name] !== 1) options[name] = estimates[name] * factors[name];
  return { id, file, reading, options, info };
}

/** What the data panel's controls show. @param {State} state */
export const orderIn = ({ data, request }) => data.waiting ?? orderOf(request.draft);

/** The id of the file on show, if a reload could bring it back. @param {State} state */
export const keptId = ({ data, shown }) => data.kept.find((id) => id === shown?.draft.origin?.id);

/** The stack that was solved from the file at hand. @param {State} state */
export const stackIn = (state) =>
  state.data.stack?.order.id === orderIn(state)?.id ? state.data.stack : null;

/** Whether the stage shows a stack's image in place of one frame. @param {State} state */
export const showsStack = (state) =>
  state.tab === "data" && state.data.picture !== "frame" && Boolean(stackIn(state));
