// The lessons' part of the state, and the questions asked of it.

/** @import { Spike } from "../../solver/types.js" */
/** @import { Draft, Overrides, View } from "../draft.js" */
/** @import { Mode, Phase, State } from "../state.js" */
/** @import { Goal } from "./goals.js" */

/**
 * A step as docs/lessons.md describes it, checked, with its texts typeset.
 * @typedef {object} Step
 * @property {string} title
 * @property {DocumentFragment} text
 * @property {DocumentFragment} [task]
 * @property {DocumentFragment} [hint]
 * @property {DocumentFragment} [success]
 * @property {string} [preset]
 * @property {Overrides} [scene]
 * @property {Overrides | null} [compare]
 * @property {Mode} [mode]
 * @property {Spike[]} [guess]
 * @property {number | "play" | "end"} [at]
 * @property {Phase} [phase]
 * @property {View} [view]
 * @property {boolean} [charts]
 * @property {string[]} [marks]
 * @property {string[]} [omit]
 * @property {string[]} [hide]
 * @property {string[]} [lock]
 * @property {string[]} [controls]
 * @property {Record<string, string>} [labels]
 * @property {Goal} [goal]
 */

/**
 * @typedef {object} Lesson
 * @property {string} title
 * @property {Step[]} steps
 * @property {string} [lang]
 * @property {"ltr" | "rtl"} [dir]
 * @property {string[]} [hide]
 * @property {string[]} [lock]
 * @property {Record<string, string>} [labels]
 * @property {object} file As it was written.
 * @property {string} [address] By which a link can name it, and need not hold it.
 * @property {CSSStyleSheet} styles For its formulas.
 */

/**
 * The figure's names, which a lesson may use. The figure lies above the store, so the element hands them down.
 * @typedef {Record<"marks" | "labels" | "layers" | "charts" | "abscissas", readonly string[]>} FigureNames
 */

/**
 * @typedef {object} Course
 * @property {Lesson | null} lesson The one in the Lesson tab; `state.step` says where.
 * @property {Lesson | null} given The last that was not one of ours.
 * @property {object | null} attempt Marks the drafts that descend from the step's own, by its rules.
 * @property {Record<number, Draft>} work By step, its newest draft.
 * @property {Record<number, boolean>} met By step, whether its goal has been met.
 * @property {string[]} lit What the term at hand stands for.
 * @property {{draft: Draft, view: View, mode: Mode} | null} kept The user's scene, which the lesson replaced.
 */

/** @type {Course} */
export const NO_COURSE = { lesson: null, given: null, attempt: null, work: {}, met: {}, lit: [], kept: null };

/** The step that the Lesson tab is at. @param {State} state */
export const stepOf = ({ course, step }) => course.lesson?.steps[step];

/** Whether the scene on show is that step's, so that its text speaks of it. @param {State} state */
export const isOnStep = ({ course, shown }) =>
  course.attempt !== null && shown?.draft.attempt === course.attempt;

/**
 * Whether a draft holds something that neither an example nor a lesson can give back.
 * @param {Draft} draft
 */
export const isOwnWork = ({ preset, attempt, edited, guess }) =>
  Boolean(edited || !(preset || attempt) || (guess?.length && !attempt));
