// What a link into a lesson opens.

/** @import { Catalog } from "../../solver/types.js" */
/** @import { Opening } from "../actions.js" */
/** @import { Link } from "../link.js" */
/** @import { Store } from "../store.js" */
import { presetDraft } from "../draft.js";
import { START } from "../state.js";
import { courseFor, stepOpening } from "./actions.js";
import { readLesson } from "./shelf.js";

/**
 * A link with no `lesson` counts the seven steps of the first release. For each: the step of the
 * tour that now tells that part, and what it showed.
 * @type {(Link & {step: number, preset: string})[]}
 */
const FIRST_RELEASE = [
  { step: 1, preset: "paper-2d", at: START },
  { step: 6, preset: "paper-1d", at: 3 },
  { step: 6, preset: "paper-1d", at: 4 },
  { step: 8, preset: "paper-1d", at: 5 },
  { step: 10, preset: "paper-2d" },
  { step: 11, preset: "paper-2d", at: "polish" },
  { step: 12, preset: "paper-2d", compare: { method: "uniform" } },
];

/**
 * Opens the step that a link names, as far as the link does not say otherwise.
 * @param {Store} store
 * @param {Catalog} catalog
 * @param {Link} link
 * @param {(link: Link) => Opening} openingOf What a link shows by itself.
 * @returns {Promise<Opening>}
 */
export async function lessonOpening(store, catalog, link, openingOf) {
  const lesson = await readLesson(store, catalog, link.lesson ?? "tour", "same-origin");
  if (!link.lesson) link = renumbered(link, catalog);
  const { step = 1, scene, view } = link;
  const index = Math.min(step, lesson.steps.length) - 1;
  if (!scene) {
    const opening = stepOpening(store.state, lesson, index);
    return { ...opening, view: view ?? opening.view };
  }
  const own = openingOf(link);
  // With no step, the scene is the user's, and the tab has yet to ask whether to replace it.
  if (!link.step)
    return {
      ...own,
      along: { ...own.along, tab: "lesson", step: 0, course: courseFor(store.state, lesson) },
    };
  const { draft, stay, along, ...usual } = stepOpening(store.state, lesson, index, own.draft);
  return {
    ...own,
    draft,
    stay,
    view: view ?? usual.view,
    along: { ...along, ...own.along, tab: "lesson", step: index },
  };
}

/** @param {Link} link @param {Catalog} catalog @returns {Link} */
function renumbered(link, { presets }) {
  const then = FIRST_RELEASE[Math.min(link.step ?? 1, FIRST_RELEASE.length) - 1];
  const shown = link.scene ? {} : { ...then, scene: presetDraft(presets, then.preset).scene };
  return { ...shown, ...link, step: then.step };
}
