/** @import { State, Store } from "../state/store.js" */

import { DEFAULT_VIEW } from "../figure/view.js";
import { writeLink } from "../share/link.js";
import { FIRST_DRAFT } from "../state/draft.js";
import { haveEnded, isSettled, onChange } from "../state/store.js";

/** Browsers throttle changes to the address, and packing a scene is no work for a drag's frames. */
const REST_MS = 200;

/**
 * Reports the link to what is on show, each time that it has changed and come to rest. It is empty
 * for the default example, and for a scene that is too large.
 * @param {Store} store
 * @param {(link: string) => void} report
 * @returns {() => void} Stops watching.
 */
export function watchLink(store, report) {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  let reported = "";

  async function write() {
    const [turn, { state }] = [timer, store];
    const link = isDefault(state) ? "" : await writeLink(state);
    if (turn !== timer || link === reported) return;
    reported = link ?? "too large";
    report(link ?? "");
  }

  const schedule = onChange((/** @type {boolean} */ resting, /** @type {unknown[]} */ ..._contents) => {
    clearTimeout(timer);
    timer = resting ? setTimeout(write, REST_MS) : undefined;
  });
  const unsubscribe = store.subscribe((state) => {
    // Playback would put the link off for as long as it lasts; the scene alone is worth writing.
    const { playing, accepted, runs, view, tab, step } = state;
    schedule(playing ? accepted !== null : isSettled(state), accepted, playing || runs, view, tab, step);
  });
  return () => {
    unsubscribe();
    schedule(false);
  };
}

/** @param {State} state */
function isDefault({ accepted, runs, playing, view, tab }) {
  const untouched = accepted?.scene === FIRST_DRAFT.scene && !accepted.rival;
  return (
    untouched &&
    tab === "explore" &&
    (playing || haveEnded(runs)) &&
    JSON.stringify(view) === JSON.stringify(DEFAULT_VIEW)
  );
}
