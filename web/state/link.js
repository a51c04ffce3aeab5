// The part of a URL after the #, which docs/page.md describes. Links outlive releases: a parameter
// may be added here, but none may change its meaning.

/** @import { Scene, Spike } from "../solver/types.js" */
/** @import { Overrides, View } from "./draft.js" */
/** @import { Mode, Phase, State, Tab } from "./state.js" */
import { stopsShort } from "./draft.js";
import { lessonInLink, lessonOfLink } from "./lesson/address.js";
import { isOnStep } from "./lesson/course.js";
import { pack, unpack } from "./packing.js";
import { isOver } from "./playback.js";
import { iterationOf, MODES, modeOf, PHASES, phaseOf, TABS } from "./state.js";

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
 * @property {number | "polish"} [at]
 * @property {Mode} [mode]
 * @property {Phase} [phase]
 * @property {Spike[]} [guess]
 * @property {"charts"} [stage]
 * @property {Tab} [tab]
 * @property {string | object} [lesson] A name, a path or the file itself.
 * @property {number} [step] From 1.
 * @property {string} [file] One that this browser keeps, which then stands in for the scene.
 */

/**
 * How each parameter is written from the state, undefined to leave it out, and read back.
 * @type {{[Name in keyof Required<Link>]: {
 *   write: (state: State, file?: string) => string | undefined | Promise<string>,
 *   read: (text: string) => Link[Name] | Promise<Link[Name]>,
 * }}}
 */
const PARAMETERS = {
  preset: { write: ({ shown }) => shown?.draft.preset ?? undefined, read: (text) => text },
  edited: {
    write: ({ shown }) => (shown?.draft.preset && shown.draft.edited ? "1" : undefined),
    read: (text) => text === "1",
  },
  tab: { write: ({ tab }) => (tab === "explore" ? undefined : tab), read: oneOf(TABS) },
  lesson: { write: lessonInLink, read: (text) => lessonOfLink(text) ?? readObject(text) },
  step: {
    write: (state) => (state.tab === "lesson" && isOnStep(state) ? String(state.step + 1) : undefined),
    read: (text) => readWhole(text, 1),
  },
  stage: { write: ({ chartsOnStage }) => (chartsOnStage ? "charts" : undefined), read: oneOf(["charts"]) },
  mode: { write: (state) => (modeOf(state) === "watch" ? undefined : modeOf(state)), read: oneOf(MODES) },
  phase: { write: (state) => phaseOf(state) ?? undefined, read: oneOf(PHASES) },
  at: { write: writePlace, read: (text) => (text === "polish" ? text : readWhole(text, -1)) },
  view: { write: ({ view }) => (Object.keys(view).length > 0 ? pack(view) : undefined), read: readObject },
  guess: {
    write: ({ shown }) => (shown?.mode === "guess" ? pack({ spikes: shown.draft.guess ?? [] }) : undefined),
    read: async (text) => (await readObject(text)).spikes,
  },
  compare: { write: ({ rival }) => (rival ? pack(rival) : undefined), read: readObject },
  file: { write: (_, file) => file, read: (text) => text },
  // Last, so that a link that was cut short fails and does not quietly lose its view.
  scene: { write: ({ scene }) => pack(scene), read: readObject },
};

/**
 * @param {State} state
 * @param {string} [file] The kept file on show, in a link for this browser. A scene that is too large is then left out.
 * @returns {Promise<string | null>} Null if the scene is too large for a link.
 */
export async function writeLink(state, file) {
  const { measurements = [], spikes = [], background } = state.scene;
  const isLarge = measurements.length + spikes.length + (background?.values?.length ?? 0) > MAX_NUMBERS;
  if (isLarge && !file) return null;
  const parameters = new URLSearchParams({ v: String(VERSION) });
  for (const [name, { write }] of Object.entries(PARAMETERS)) {
    const text = name === "scene" && isLarge ? undefined : await write(state, file);
    if (text !== undefined) parameters.set(name, text);
  }
  if (file && parameters.toString().length > MAX_WRITTEN) parameters.delete("scene");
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

/** Nothing, where the link would come to rest by itself. @param {State} state */
function writePlace(state) {
  const { playing, finished, request, runs } = state;
  if (playing || ["guess", "split"].includes(modeOf(state))) return undefined;
  if (finished && (stopsShort(request.draft) || modeOf(state) === "phases")) return "polish";
  return isOver(state) ? undefined : String(iterationOf(runs));
}

/**
 * @template {string} Name
 * @param {readonly Name[]} names
 * @returns {(text: string) => Name}
 */
function oneOf(names) {
  return (text) => names.find((name) => name === text) ?? refuse(`must be one of ${names.join(", ")}`);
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
