// Keeps the page up with the lesson's step: what it hides and locks, and whether its goal is met.

/** @import { Guide } from "../parts.js" */
/** @import { State } from "../state.js" */
/** @import { Store } from "../store.js" */
import { announce } from "../actions.js";
import { NO_GUIDE, partsOf } from "../parts.js";
import { isSettled, tabOf } from "../state.js";
import { openStep, setCourse } from "./actions.js";
import { isOnStep, isOwnWork, stepOf } from "./course.js";
import { conditionsIn } from "./goals.js";
import { readLesson } from "./shelf.js";
import { lessonWord } from "./words.js";

/** Whether a step is in charge of the page. @param {State} state */
export const isGuided = (state) => tabOf(state) === "lesson" && isOnStep(state);

/** @param {Store} store */
export function keepLesson(store) {
  // The tab opens its step, unless that would replace the user's work: then it asks.
  store.watch(
    (state) => tabOf(state) === "lesson" && state.shown && [true],
    async (signal) => {
      const { catalog, course } = await store.until(({ pending }) => !pending);
      if (!catalog || isOnStep(store.state)) return;
      if (!course.lesson) {
        const lesson = await readLesson(store, catalog, "tour");
        if (!store.state.course.lesson) setCourse(store, { lesson });
      }
      const { request, pending, step } = store.state;
      const isOpening = pending || (request !== store.state.shown && request.along.course);
      if (!signal.aborted && !isOpening && !isOwnWork(request.draft)) openStep(store, step);
    },
  );

  // Under another tab the step's locks are off, so what is changed there is no longer the step's.
  store.watch(
    (state) => isOnStep(state) && [state.shown?.draft, state.shown?.mode],
    (_, state) => {
      const { shown, step, course } = state;
      if (shown && isGuided(state)) setCourse(store, { work: { ...course.work, [step]: shown.draft } });
      else setCourse(store, { attempt: null });
    },
  );

  store.watch(
    (state) => [isGuided(state) && stepOf(state)],
    (_, state) => store.set({ guide: guideIn(state) }),
  );

  store.watch(
    (state) => [state.course.lit],
    (_, { course, figureNames }) => {
      const highlight = course.lit.filter((name) => figureNames.marks.includes(name));
      store.set({ guide: { ...store.state.guide, highlight } });
    },
  );

  store.watch(
    (state) => isGuided(state) && isSettled(state) && stepOf(state)?.goal && [state.runs],
    (_, state) => {
      if (state.course.met[state.step] || !conditionsIn(state).every(({ met }) => met)) return;
      setCourse(store, { met: { ...state.course.met, [state.step]: true } });
      announce(store, `${lessonWord(state, "lesson.met").label}: ${stepOf(state)?.title}`);
    },
  );
}

/** @param {State} state @returns {Guide} */
function guideIn(state) {
  const { lesson } = state.course;
  const step = stepOf(state);
  if (!lesson || !step || !isGuided(state)) return NO_GUIDE;
  const { marks = state.figureNames.marks, omit = [] } = step;
  const both = (/** @type {"hide" | "lock"} */ list) => [...(lesson[list] ?? []), ...(step[list] ?? [])];
  const parts = partsOf(both("hide"), [...both("lock"), "mode"]);
  // A step's locks end with its scene, so they need not stop another from being opened.
  if (!parts.lock.includes("presets")) parts.locked.delete("presets");
  return {
    parts,
    omit: state.figureNames.marks.filter((mark) => omit.includes(mark) || !marks.includes(mark)),
    highlight: [],
    labels: { ...lesson.labels, ...step.labels },
    lang: lesson.lang,
  };
}
