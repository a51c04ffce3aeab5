// The part of a URL after the #, which docs/page.md describes. Links outlive releases: a parameter
// may be added here, but none may change its meaning.

/** @import { View } from "../figure/types.js" */
/** @import { Scene } from "../solver/types.js" */
/** @import { Overrides } from "../state/draft.js" */
/** @import { State, Tab } from "../state/store.js" */
import { cleanView, DEFAULT_VIEW } from "../figure/view.js";
import { haveEnded, iterationOf, TABS } from "../state/store.js";
import { pack, unpack } from "./packing.js";

const VERSION = 1;

/** Longer links get cut by mail programs and learning platforms. */
const MAX_WRITTEN = 8000;
const MAX_READ = 100_000;
const MAX_UNPACKED = 2_000_000;

/** A scene with more numbers than a link has characters is not worth packing. */
const MAX_NUMBERS = MAX_WRITTEN;

/**
 * @typedef {object} Link What a link says. Its scene has yet to pass the validator.
 * @property {Scene} [scene]
 * @property {Overrides} [compare]
 * @property {string} [preset]
 * @property {boolean} [edited]
 * @property {View} [view]
 * @property {number} [at]
 * @property {Tab} [tab]
 * @property {number} [step] From 1.
 */

/**
 * How each parameter is written from the state, undefined to leave it out, and read back.
 * @type {{[Name in keyof Required<Link>]: {
 *   write: (state: State) => string | undefined | Promise<string>,
 *   read: (text: string) => Link[Name] | Promise<Link[Name]>,
 * }}}
 */
const PARAMETERS = {
  preset: { write: ({ accepted }) => accepted?.preset ?? undefined, read: (text) => text },
  edited: {
    write: ({ accepted }) => (accepted?.preset && accepted.edited ? "1" : undefined),
    read: (text) => text === "1",
  },
  tab: {
    write: ({ tab }) => (tab === "explore" ? undefined : tab),
    read: (text) => TABS.find((tab) => tab === text) ?? refuse(`must be one of ${TABS.join(", ")}`),
  },
  step: {
    write: ({ tab, step }) => (tab === "lesson" ? String(step + 1) : undefined),
    read: (text) => readWhole(text, 1),
  },
  at: {
    write: ({ runs, playing }) => (playing || haveEnded(runs) ? undefined : String(iterationOf(runs))),
    read: (text) => readWhole(text, -1),
  },
  view: { write: ({ view }) => writeView(view), read: async (text) => cleanView(await readObject(text)) },
  compare: { write: ({ rival }) => (rival ? pack(rival) : undefined), read: readObject },
  // Last, so that a link that was cut short fails and does not quietly lose its view.
  scene: { write: ({ scene }) => pack(scene), read: readObject },
};

/**
 * @param {State} state
 * @returns {Promise<string | null>} Null if the scene is too large for a link.
 */
export async function writeLink(state) {
  const { measurements = [], spikes = [], background } = state.scene;
  if (measurements.length + spikes.length + (background?.values?.length ?? 0) > MAX_NUMBERS) return null;
  const parameters = new URLSearchParams({ v: String(VERSION) });
  for (const [name, { write }] of Object.entries(PARAMETERS)) {
    const text = await write(state);
    if (text !== undefined) parameters.set(name, text);
  }
  const link = parameters.toString();
  return link.length > MAX_WRITTEN ? null : link;
}

/**
 * @param {string} fragment With or without its #.
 * @returns {Promise<Link>} Rejects with what is wrong.
 */
export async function readLink(fragment) {
  if (fragment.length > MAX_READ) refuse(`it is longer than ${MAX_READ} characters`);
  const parameters = new URLSearchParams(fragment.replace(/^#/, ""));
  const version = parameters.get("v") ?? String(VERSION);
  if (version !== String(VERSION))
    refuse(`it is of version ${excerpt(version)}, and this release reads version ${VERSION}`);
  parameters.delete("v");

  /** @type {Record<string, unknown>} */
  const link = {};
  for (const [name, text] of parameters) {
    if (!Object.hasOwn(PARAMETERS, name)) refuse(`it has an unknown part, ${excerpt(name)}`);
    try {
      link[name] = await PARAMETERS[/** @type {keyof Link} */ (name)].read(text);
    } catch (error) {
      refuse(`its ${name} ${Object(error).message}`);
    }
  }
  return link;
}

/** @param {View} view */
function writeView(view) {
  const same = (/** @type {unknown} */ a, /** @type {unknown} */ b) =>
    JSON.stringify(a) === JSON.stringify(b);
  const changes = Object.entries(view).filter(([name, value]) => !same(value, Object(DEFAULT_VIEW)[name]));
  return changes.length > 0 ? pack(Object.fromEntries(changes)) : undefined;
}

/** An object, packed or as plain JSON. @param {string} text */
async function readObject(text) {
  const damaged = () => refuse("is damaged or was cut short");
  const json = text.startsWith("{") ? text : await unpack(text, MAX_UNPACKED).catch(damaged);
  if (json === null) return refuse(`unpacks to more than ${MAX_UNPACKED} characters`);
  try {
    const value = JSON.parse(json);
    return value?.constructor === Object ? value : damaged();
  } catch {
    return damaged();
  }
}

/**
 * @param {string} text
 * @param {number} least
 */
function readWhole(text, least) {
  return /^-?\d{1,9}$/.test(text) && Number(text) >= least
    ? Number(text)
    : refuse(`must be a whole number from ${least}`);
}

/** @param {string} text */
function excerpt(text) {
  return `“${text.length > 24 ? `${text.slice(0, 24)}…` : text}”`;
}

/**
 * @param {string} reason
 * @returns {never}
 */
function refuse(reason) {
  throw new Error(reason);
}
