/** @import { Store } from "./store.js" */
import { readText } from "../ui/files.js";
import { openFrom } from "./actions.js";
import { firstView, parseScene } from "./draft.js";

/** Beyond this, parsing the text would take the tab down. */
const MAX_MEGABYTES = 256;

/** Opens a saved scene. If it is refused, the one on show stays. @param {Store} store @param {Blob} file */
export function openScene(store, file) {
  return openFrom(store, async () => {
    if (file.size > MAX_MEGABYTES * 2 ** 20)
      throw new Error(`This file is larger than ${MAX_MEGABYTES} MB, the most for a scene.`);
    const scene = parseScene(await readText(file));
    const ownData = Boolean(scene?.measurements && scene.axes && scene.kernel?.sigma);
    return {
      draft: { scene },
      view: firstView(scene),
      along: { tab: ownData ? "data" : "explore" },
      visit: true,
    };
  });
}
