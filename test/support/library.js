// The built library in Node and in Chromium. A task is a function that sees only its
// argument and the global createSolver, so that the same one can run in both.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { blankFiles } from "../../scripts/blank.js";
import { dist, openPage, serveSite } from "./browser.js";

/** Opens a page that has only createSolver. `site` goes to serveSite, and the rest to openPage. */
export async function openBlank(t, { site = {}, ...options } = {}) {
  const { url } = await serveSite(t, { ...site, files: { ...blankFiles, ...site.files } });
  return openPage(t, `${url}blank.html`, options);
}

export async function inNode(t, task, argument) {
  const { createSolver } = await import(pathToFileURL(join(dist, "solver.js")));
  globalThis.createSolver = async (options) => {
    const solver = await createSolver(options);
    t.after(solver.dispose);
    return solver;
  };
  return task(structuredClone(argument));
}

export async function inChromium(t, task, argument) {
  return (await openBlank(t)).evaluate(task, argument);
}
