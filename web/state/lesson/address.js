// A lesson in a link: the name of one of ours, a path on the same site, or the whole file, packed.

/** @import { State } from "../state.js" */
import { pack } from "../packing.js";
import { isOurs } from "./shelf.js";

/** @param {State} state */
export const lessonInLink = ({ tab, course: { lesson } }) =>
  tab === "lesson" ? (lesson ? (lesson.address ?? pack(lesson.file)) : "tour") : undefined;

/** A name or a path; nothing for a file, packed or plain. @param {string} text */
export const lessonOfLink = (text) => (isOurs(text) || /^(?!\{).*[./]/.test(text) ? text : undefined);
