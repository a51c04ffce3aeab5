// Undo and redo. A draft goes in before the validator has seen it, and is withdrawn if refused.

/** @import { Draft } from "./draft.js" */

/**
 * @typedef {{past: Draft[], present: Draft, future: Draft[], displaced?: Draft[]}} History `displaced` is
 *   what the last push took from `future`.
 */

const MAX_STEPS = 200;

/** Scenes with their own data are large: all steps together hold about this many measurements. */
const MAX_MEASUREMENTS = 4_000_000;

/** @param {Draft} present @returns {History} */
export const historyOf = (present) => ({ past: [], present, future: [] });

/** @param {History} history @param {Draft} draft @returns {History} */
export function pushed({ past, present, future }, draft) {
  const size = present.scene?.measurements?.length ?? 0;
  const depth = Math.max(1, Math.min(MAX_STEPS, Math.floor(MAX_MEASUREMENTS / size)));
  return { past: [...past, present].slice(-depth), present: draft, future: [], displaced: future };
}

/** As if the draft had never been pushed. @param {History} history @param {Draft} draft @returns {History} */
export function withdrawn({ past, present, future, displaced }, draft) {
  const before = past.at(-1);
  if (present === draft && before)
    return { past: past.slice(0, -1), present: before, future: displaced ?? future };
  const others = (/** @type {Draft[]} */ steps) => steps.filter((step) => step !== draft);
  return { past: others(past), present, future: others(future), displaced };
}

/**
 * One step back or forward, if there is one.
 * @param {History} history
 * @param {-1 | 1} by
 * @returns {History | null}
 */
export function moved({ past, present, future }, by) {
  const steps = [...past, present, ...future];
  const at = past.length + by;
  return steps[at] ? { past: steps.slice(0, at), present: steps[at], future: steps.slice(at + 1) } : null;
}
