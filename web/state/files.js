/** @import { Store } from "./store.js" */
import { readText } from "../ui/files.js";
import { openFrom } from "./actions.js";
import { openData } from "./data/load.js";
import { isOwnData } from "./data/slice.js";
import { firstView, parseScene } from "./draft.js";
import { firstStep } from "./lesson/actions.js";
import { looksLikeLesson } from "./lesson/shelf.js";
import { openTabs } from "./state.js";

/** Beyond this, parsing the text would take the tab down. */
const MAX_MEGABYTES = 256;

/**
 * A scene or a lesson is opened, and anything else is the user's data.
 * @param {Store} store
 * @param {File | string} input
 */
export async function openAny(store, input) {
  const blob = new Blob([input]);
  const start = await readText(blob.slice(0, 256)).catch(() => "");
  const isScene = /^\s*\{/.test(start) || !openTabs(store.state).includes("data");
  return isScene ? openScene(store, blob) : openData(store, input);
}

/**
 * Opens a saved scene, or a lesson. If it is refused, the one on show stays.
 * @param {Store} store
 * @param {Blob} file
 */
export function openScene(store, file) {
  return openFrom(store, async (catalog) => {
    if (file.size > MAX_MEGABYTES * 2 ** 20)
      throw new Error(`This file is larger than ${MAX_MEGABYTES} MB, the most for a scene.`);
    const text = await readText(file);
    if (looksLikeLesson(text)) return firstStep(store, catalog, text);
    const scene = parseScene(text);
    return {
      draft: { scene },
      view: firstView(scene),
      along: { tab: isOwnData(scene) ? "data" : "explore" },
      visit: true,
    };
  });
}
