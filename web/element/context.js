/** @import { Figure } from "../figure/figure.js" */
/** @import { Choices } from "../state/choices.js" */
/** @import { Session } from "../state/session.js" */
/** @import { State } from "../state/store.js" */

/**
 * What every part of the interface is given.
 * @typedef {object} Context
 * @property {Session} session
 * @property {Choices} choices
 * @property {() => Figure[]} figures Those on show, the first pane's first.
 * @property {(position: number[]) => void} zoomTo
 * @property {() => void} focusTab Gives the focus to the selected tab, from a control that is going away.
 * @property {(text: string) => void} announce Says a sentence to screen readers.
 */

/**
 * A part of the interface. `render` is called after every change of state, also on each frame of a
 * drag, so it touches the DOM only where something differs.
 * @typedef {object} Part
 * @property {HTMLElement} element
 * @property {(state: State) => void} render
 * @property {() => void} [refreshTheme]
 * @property {() => void} [dispose]
 */

export {};
