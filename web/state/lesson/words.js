// The Lesson tab's own words, which a lesson can replace like those of the stage.

/** @import { State } from "../state.js" */
import { stepOf } from "./course.js";

/** By key, a label and its one-line explanation. {} stands for a number. */
export const LESSON_WORDS = {
  "lesson.picker": ["Lesson", "Choose a lesson. To open your own, drop its file on the page."],
  "lesson.step": ["Step {}", ""],
  "lesson.back": ["Back", "Go to the step before."],
  "lesson.next": ["Next", "Go to the next step."],
  "lesson.finish": ["Explore", "Leave the lesson, and change anything you like."],
  "lesson.again": ["Restart step", "Put this step’s scene back as it began."],
  "lesson.task": ["Try it", ""],
  "lesson.goal": ["Goal", ""],
  "lesson.met": ["Goal met", ""],
  "lesson.hint": ["Hint", ""],
  "lesson.away": ["The lesson has scenes of its own. Yours is kept, and you can go back to it.", ""],
  "lesson.show": ["Show the lesson’s scene", "Replace the scene on show with this step’s."],
  "lesson.return": ["Back to my scene", "Leave the lesson for the scene that you had before it."],
  "goal.min": ["at least {}", ""],
  "goal.max": ["at most {}", ""],
  "goal.exactly": ["exactly {}", ""],
  "goal.now": ["now {}", ""],
  "goal.cost": ["Cost", ""],
  "goal.gap": ["Gap", ""],
  "goal.sources": ["Sources", ""],
  "goal.vertices": ["Vertices", ""],
  "goal.iteration": ["Iteration", ""],
  "goal.distance": ["Largest miss", "How far the answer lies from the true source that it misses most."],
  "goal.separation": [
    "Separation in σ",
    "The distance between the two closest true sources, over the blur’s width.",
  ],
  "goal.lambda": ["Penalty λ", ""],
};

/** @param {State} state @param {keyof typeof LESSON_WORDS} key @param {string | number} [number] */
export function lessonWord(state, key, number = "") {
  const labels = { ...state.course.lesson?.labels, ...stepOf(state)?.labels };
  const [label, hint] = LESSON_WORDS[key];
  return { label: (labels[key] ?? label).replace("{}", String(number)), hint: labels[`hint.${key}`] ?? hint };
}
