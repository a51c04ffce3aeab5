/** @import { Catalog } from "../solver/types.js" */
/** @import { Goal, Opening, Session } from "../state/session.js" */
/** @import { Link } from "./link.js" */
import { DEFAULT_VIEW } from "../figure/view.js";
import { lessonOpening, STEPS } from "../lesson/steps.js";
import { END } from "../run/lane.js";
import { FIRST_DRAFT, firstView, presetDraft, scenesOf } from "../state/draft.js";
import { readLink } from "./link.js";

/**
 * Shows what a link holds. A broken one says why, over the default scene.
 * @param {Session} session
 * @param {string} fragment
 * @param {Goal} [start] Overrides where the run begins.
 */
export function followLink(session, fragment, start) {
  return session.openFrom(async (catalog) => {
    try {
      const opening = openingOf(await readLink(fragment), catalog);
      // The check would otherwise wait behind a solve that is about to be replaced.
      session.cancel();
      const solver = await session.solver(0);
      for (const scene of scenesOf(opening.draft)) await solver.validate(scene);
      return { ...opening, goal: start ?? opening.goal };
    } catch (error) {
      const message = `This link cannot be opened: ${Object(error).message}. Showing the default example instead.`;
      return { draft: { ...FIRST_DRAFT }, goal: "play", view: DEFAULT_VIEW, state: { problem: { message } } };
    }
  });
}

/**
 * @param {Link} link
 * @param {Catalog} catalog
 * @returns {Opening}
 */
function openingOf({ scene, compare, preset, edited, view, at, tab = "explore", step = 1 }, { presets }) {
  const state = { tab, step: Math.min(step, STEPS.length) - 1 };
  if (tab === "lesson" && !scene && !preset) return { ...lessonOpening(presets, state.step), state };
  const base = scene
    ? { scene, rival: null, preset: preset ?? null, edited }
    : preset
      ? presetDraft(presets, preset)
      : FIRST_DRAFT;
  return {
    draft: { ...base, rival: compare ?? base.rival },
    goal: at ?? (scene ? END : "play"),
    hold: tab === "lesson" && at !== undefined,
    view: view ?? (scene ? DEFAULT_VIEW : firstView(base.scene)),
    state,
  };
}
