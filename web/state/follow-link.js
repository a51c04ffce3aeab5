/** @import { Catalog } from "../solver/types.js" */
/** @import { Opening } from "./actions.js" */
/** @import { Link } from "./link.js" */
/** @import { State } from "./state.js" */
/** @import { Store } from "./store.js" */
import { openFrom } from "./actions.js";
import { restore } from "./data/keep.js";
import { keptId } from "./data/slice.js";
import { burdenOf, FIRST_DRAFT, firstView, presetDraft, scenesOf } from "./draft.js";
import { lessonOpening } from "./lesson/link.js";
import { readLink, writeLink } from "./link.js";
import { cancel, isOver } from "./playback.js";
import { END, isSettled, modeOf } from "./state.js";
import { sleep } from "./store.js";

/** Browsers throttle changes to the address, and packing a scene is no work for a drag's frames. */
const REST_MS = 200;

/**
 * Shows what a link holds. A broken one says why, over the default scene.
 * @param {Store} store
 * @param {string} fragment
 * @param {Opening["at"]} [start] Overrides where the run begins.
 */
export function followLink(store, fragment, start) {
  return openFrom(store, async (catalog) => {
    try {
      const link = await readLink(fragment);
      const kept = link.file && (await restore(store, link.file));
      if (link.file && !kept && !link.scene) throw new Error("its file is not kept in this browser");
      const said = kept ? { ...link, scene: kept.scene } : link;
      const opening =
        link.lesson || link.tab === "lesson"
          ? await lessonOpening(store, catalog, said, (each) => openingOf(each, catalog))
          : openingOf(said, catalog);
      if (kept) return { ...opening, draft: { ...opening.draft, ...kept } };
      const burden = scenesOf(opening.draft).map(burdenOf).find(Boolean);
      if (burden) {
        const message = `This link asks for ${burden}, which may take gigabytes of memory. Showing the default example meanwhile.`;
        return fallback({ message, anyway: opening });
      }
      // The check would otherwise wait behind a solve that is about to be replaced.
      cancel(store);
      const solver = await store.solver(0);
      for (const scene of scenesOf(opening.draft)) await solver.validate(scene);
      return { ...opening, at: start ?? opening.at };
    } catch (error) {
      const message = `This link cannot be opened: ${Object(Object(error).cause ?? error).message}. Showing the default example instead.`;
      return fallback({ message });
    }
  });
}

/** @param {State["problem"]} problem @returns {Opening} */
const fallback = (problem) => ({ draft: { ...FIRST_DRAFT }, at: "play", view: {}, along: { problem } });

/** @param {Link} link @param {Catalog} catalog @returns {Opening} */
function openingOf(link, { presets }) {
  const { scene, compare, preset, edited, guess, view, at, mode, phase = "solve", tab = "explore" } = link;
  const base = scene ? { scene, preset, edited } : preset ? presetDraft(presets, preset) : FIRST_DRAFT;
  return {
    draft: {
      ...base,
      rival: mode ? null : (compare ?? base.rival),
      guess: mode === "guess" ? guess : undefined,
    },
    at: at ?? (mode === "phases" ? 0 : scene || mode ? END : "play"),
    mode,
    view: view ?? (scene ? {} : firstView(base.scene)),
    along: { tab, phase, chartsOnStage: link.stage === "charts" },
  };
}

/**
 * Reports the link to what is on show, each time that it has changed and come to rest. It is empty
 * for the default example, and for a scene that is too large.
 * @param {Store} store
 * @param {(link: string, isVisit: boolean) => void} report `isVisit` if the user has opened another scene.
 */
export function watchLink(store, report) {
  let reported = { link: /** @type {string | null} */ (""), visits: 0 };
  store.watch(
    (state) => {
      const { playing, shown, request, view, tab, step, phase, chartsOnStage } = state;
      // Playback would put the link off for as long as it lasts; the scene alone is worth writing.
      const rests = playing ? shown?.draft === request.draft : isSettled(state);
      return (
        rests && [
          shown?.draft,
          playing || shown,
          playing || phase,
          view,
          tab,
          step,
          chartsOnStage,
          keptId(state),
        ]
      );
    },
    async (signal, state) => {
      const isVisit = state.visits !== reported.visits;
      if (!isVisit) await sleep(REST_MS, signal);
      const link = isDefault(state) ? "" : await writeLink(state, keptId(state));
      if (signal.aborted) return;
      if (link !== reported.link) report(link ?? "", isVisit);
      reported = { link, visits: state.visits };
    },
  );
}

/** @param {State} state */
function isDefault(state) {
  const { shown, rival, playing, view, tab, chartsOnStage } = state;
  const untouched = shown?.draft.scene === FIRST_DRAFT.scene && !rival && modeOf(state) === "watch";
  return (
    untouched &&
    tab === "explore" &&
    !chartsOnStage &&
    (playing || isOver(state)) &&
    !Object.keys(view).length
  );
}
