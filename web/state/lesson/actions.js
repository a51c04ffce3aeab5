// Opening a lesson, and moving through it.

/** @import { Catalog } from "../../solver/types.js" */
/** @import { Opening } from "../actions.js" */
/** @import { Draft } from "../draft.js" */
/** @import { State } from "../state.js" */
/** @import { Store } from "../store.js" */
/** @import { Course, Lesson } from "./course.js" */
import { open, openFrom } from "../actions.js";
import { firstView } from "../draft.js";
import { END } from "../state.js";
import { isOwnWork, NO_COURSE } from "./course.js";
import { draftOf } from "./format.js";
import { isOurs, readLesson } from "./shelf.js";

/** @param {Store} store @param {Partial<Course>} changes */
export const setCourse = (store, changes) => store.set({ course: { ...store.state.course, ...changes } });

/**
 * The course with this lesson in it, before any step.
 * @param {State} state
 * @param {Lesson} lesson
 * @returns {Course}
 */
export const courseFor = ({ course }, lesson) => ({
  ...(lesson === course.lesson ? course : NO_COURSE),
  lesson,
  given: isOurs(lesson.address) ? course.given : lesson,
  attempt: null,
  lit: [],
});

/**
 * How a step begins. Its text comes with its first picture.
 * @param {State} state
 * @param {Lesson} lesson
 * @param {number} index
 * @param {Draft} [work] In place of the step's own scene.
 * @returns {Opening}
 */
export function stepOpening(state, lesson, index, work) {
  const step = lesson.steps[index];
  const { mode, phase = "solve", charts = false, at = mode === "phases" ? 0 : "end" } = step;
  const { course, request, view } = state;
  const attempt = {};
  const draft = { ...(work ?? draftOf(step, /** @type {Catalog} */ (state.catalog))), attempt };
  const replacesOwn = isOwnWork(request.draft) && !(request.draft.attempt && course.attempt);
  return {
    draft,
    mode,
    at: at === "end" ? END : at,
    stay: typeof at === "number",
    view: step.view ?? firstView(draft.scene),
    along: {
      tab: "lesson",
      step: index,
      phase,
      chartsOnStage: charts,
      course: {
        ...courseFor(state, lesson),
        attempt,
        kept: replacesOwn ? { draft: request.draft, view, mode: request.mode } : course.kept,
      },
    },
  };
}

/** @param {Store} store @param {Catalog} catalog @param {unknown} source As for `readLesson`. */
export async function firstStep(store, catalog, source) {
  const lesson = await readLesson(store, catalog, source);
  return stepOpening(store.state, lesson, 0);
}

/**
 * Opens a lesson at step 1. If it is refused, all stays as it was.
 * @param {Store} store
 * @param {unknown} source
 */
export const openLesson = (store, source) => openFrom(store, (catalog) => firstStep(store, catalog, source));

/**
 * Goes to a step. One with a goal is as the user left it.
 * @param {Store} store
 * @param {number} index
 * @param {{afresh?: boolean}} [how]
 */
export function openStep(store, index, { afresh = false } = {}) {
  const { lesson, work } = store.state.course;
  if (!lesson?.steps[index]) return;
  const resumes = lesson.steps[index].goal && !afresh;
  open(store, stepOpening(store.state, lesson, index, resumes ? work[index] : undefined));
}

/** The next step, or the one before. Quick presses each count. @param {Store} store @param {-1 | 1} by */
export function turn(store, by) {
  const { request, shown, step } = store.state;
  openStep(store, ((request === shown ? undefined : request.along.step) ?? step) + by);
}

/** Brings back the scene that the lesson replaced. @param {Store} store */
export function returnToOwn(store) {
  const { course } = store.state;
  if (course.kept)
    open(store, { ...course.kept, along: { tab: "explore", course: { ...course, kept: null } } });
}

/** Takes away a lesson that was given. The scene stays. @param {Store} store */
export function closeLesson(store) {
  const { course, tab } = store.state;
  if (!course.lesson) return;
  store.set({
    course: { ...NO_COURSE, kept: course.kept },
    step: 0,
    tab: tab === "lesson" ? "explore" : tab,
  });
}
