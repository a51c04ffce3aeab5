/** @import { Figure } from "../figure/figure.js" */
/** @import { Iteration } from "../solver/types.js" */
/** @import { Session } from "../state/session.js" */
/** @import { Run } from "../state/store.js" */
import { resultOf } from "../results/status.js";
import { AXES, fileUnits, firstView } from "../state/draft.js";
import { csvBlob } from "./csv.js";

/** Beyond this, parsing the text would take the tab down. */
const MAX_SCENE_BYTES = 256 * 2 ** 20;

/** @type {(keyof Iteration)[]} */
const HISTORY_COLUMNS = ["iteration", "vertices", "candidates", "level", "objective", "lowerBound"];

/**
 * Everything that can be saved. A file is named after the scene, then `suffix`.
 * @type {{what: string, format: string, suffix: string, make: (run: Run, figure: Figure) => Blob | Promise<Blob>}[]}
 */
export const EXPORTS = [
  { what: "Scene", format: "JSON", suffix: ".json", make: ({ setup }) => jsonBlob(setup.scene) },
  { what: "Sources", format: "CSV", suffix: "-sources.csv", make: sourcesCsv },
  { what: "Sources", format: "JSON", suffix: "-result.json", make: ({ frame }) => jsonBlob(resultOf(frame)) },
  {
    what: "History",
    format: "CSV",
    suffix: "-history.csv",
    make: ({ frame }) =>
      csvBlob([HISTORY_COLUMNS, ...frame.history.map((row) => HISTORY_COLUMNS.map((name) => row[name]))]),
  },
  {
    what: "History",
    format: "JSON",
    suffix: "-history.json",
    make: ({ frame: { version, history } }) => jsonBlob({ version, history }),
  },
  { what: "Figure", format: "PNG", suffix: ".png", make: (_, figure) => figure.toBlob("png") },
  { what: "Figure", format: "SVG", suffix: ".svg", make: (_, figure) => figure.toBlob("svg") },
];

/** A scene's name, made safe for any file system. @param {string} [name] */
export function fileStem(name = "") {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["spikegrid"];
  return words.join("-").slice(0, 60);
}

/**
 * Opens a saved scene. If it is refused, the one on show stays.
 * @param {Session} session
 * @param {Blob} file
 */
export function openScene(session, file) {
  return session.openFrom(async () => {
    if (file.size > MAX_SCENE_BYTES)
      throw new Error(`This file is larger than ${MAX_SCENE_BYTES / 2 ** 20} MB, the most for a scene.`);
    const scene = parseScene(decode(new Uint8Array(await file.arrayBuffer())));
    const ownData = Boolean(scene?.measurements && scene.axes) && scene.kernel?.type !== "cubic-spline";
    return {
      draft: { scene, rival: null, preset: null },
      view: firstView(scene),
      state: { tab: ownData ? "data" : "explore" },
    };
  });
}

/** The value in a scene's JSON text, which the validator has yet to see. @param {string} text */
export function parseScene(text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`This is not a scene, which is written in JSON: ${Object(error).message}`);
  }
}

/** Windows editors and shells may save JSON as UTF-16 or in their own code page. @param {Uint8Array} bytes */
function decode(bytes) {
  const wide =
    bytes[0] === 0xff || bytes[1] === 0
      ? "utf-16le"
      : bytes[0] === 0xfe || bytes[0] === 0
        ? "utf-16be"
        : null;
  try {
    return new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** @param {unknown} value */
function jsonBlob(value) {
  // Lists of numbers stay on one line: an image has tens of thousands.
  const text = JSON.stringify(value, null, 2).replace(/\[\n[-+.,\de\snul]*\n *\]/g, (list) =>
    list.replace(/\s/g, ""),
  );
  return new Blob([text, "\n"], { type: "application/json" });
}

/** @param {Run} run */
function sourcesCsv({ setup: { scene }, frame }) {
  const header = [...AXES.slice(0, scene.samples.length), "weight"];
  return csvBlob([
    header,
    ...frame.spikes.map(({ position, weight }) => [...fileUnits(scene, position), weight]),
  ]);
}
