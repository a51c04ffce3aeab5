// Where lessons come from: our own, an address, or their text.

/** @import { Catalog } from "../../solver/types.js" */
/** @import { Store } from "../store.js" */
/** @import { Lesson } from "./course.js" */
import { readText } from "../../ui/files.js";
import { checkScenes, explain, parseLesson } from "./format.js";
import { Fault } from "./rules.js";

/** Ours, in the order to take them. The titles let the picker list them before they load. */
export const SHELF = {
  tour: "From a blur to a proof",
  theorem: "What the paper proves",
  exercises: "Five exercises",
};

/** Room for a few measured images among the scenes. */
const MAX_MEGABYTES = 16;

/** The solver waits for a lesson that is on its way, so a silent server must not hold it for good. */
const PATIENCE_MS = 20_000;

/** Names each reading's solver, since two may overlap. */
let readings = 0;

/** @param {unknown} source @returns {source is keyof typeof SHELF} */
export const isOurs = (source) => typeof source === "string" && Object.hasOwn(SHELF, source);

/**
 * Whether a file's text is meant as a lesson, even if it is broken: no scene has this field.
 * @param {string} text
 */
export const looksLikeLesson = (text) => /^\s*\{.*"steps"\s*:/s.test(text);

/**
 * Reads a lesson and checks all of it. Nothing on show is touched.
 * @param {Store} store
 * @param {Catalog} catalog
 * @param {unknown} source The name of one of ours, a URL, JSON text, or the object itself.
 * @param {RequestMode} [reach] "same-origin" if the URL is not the host's own choice.
 * @returns {Promise<Lesson>} Rejects with a message that names the step and field.
 */
export async function readLesson(store, catalog, source, reach = "cors") {
  const { figureNames, course } = store.state;
  if (isOurs(source)) {
    if (course.lesson?.address === source) return course.lesson;
    const file = (await import("./ours.js"))[source];
    return { ...(await parseLesson(file, catalog, figureNames)), address: source };
  }
  const isUrl = typeof source === "string" && !source.trimStart().startsWith("{");
  try {
    const url = isUrl ? new URL(source, document.baseURI) : null;
    const text = url
      ? await download(url, reach)
      : typeof source === "string"
        ? source
        : JSON.stringify(source);
    const lesson = await parseLesson(parse(text), catalog, figureNames);
    // On a solver of its own, since the panes' would answer only after their runs.
    const name = `lesson ${++readings}`;
    await checkScenes(lesson, catalog, await store.solver(name)).finally(() => store.release([name]));
    const isNear = url?.protocol.startsWith("http") && url.origin === location.origin;
    return { ...lesson, address: isNear ? `${url?.pathname}${url?.search}` : undefined };
  } catch (error) {
    const { message, field } = explain(error instanceof Fault ? error : new Fault(Object(error).message));
    const cause = { message: `in its lesson, ${message}` };
    throw Object.assign(new Error(`This lesson cannot be opened: ${message}`, { cause }), { field });
  }
}

/** @param {string} text */
function parse(text) {
  if (text?.length > MAX_MEGABYTES * 2 ** 20) throw new Error(`it is larger than ${MAX_MEGABYTES} MB`);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not JSON, in which a backslash is written twice: ${Object(error).message}`);
  }
}

/** @param {URL} url @param {RequestMode} mode */
async function download(url, mode) {
  const name = url.href.slice(0, 200);
  if (mode === "same-origin" && url.origin !== location.origin)
    throw new Error(`${name} is on another site, and a link may only name a lesson on this one`);
  const response = await fetch(url, { mode, signal: AbortSignal.timeout(PATIENCE_MS) }).catch((error) => {
    throw new Error(`${name} could not be fetched: ${error.message}`);
  });
  if (!response.ok) throw new Error(`${name} could not be fetched: status ${response.status}`);
  return readText(await response.blob());
}
