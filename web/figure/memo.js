// What a drawing works out is cached, which also lets a heavy one be prepared over several tasks.

/**
 * @template T
 * @typedef {(source: object, variant: string, compute: () => T) => T} Memo
 */

const OVERDUE = Symbol("overdue");
let deadline = Infinity;

/**
 * A cache of what is worked out from an object, such as a frame's cells. It goes when the object does.
 *
 * @template T
 * @param {number} [most] Results to keep per object.
 * @returns {Memo<T>}
 */
export function memo(most = 1) {
  /** @type {WeakMap<object, Map<string, T>>} */
  const known = new WeakMap();
  return (source, variant, compute) => {
    const variants = known.get(source) ?? new Map();
    known.set(source, variants);
    if (!variants.has(variant)) {
      if (variants.size >= most) variants.delete(variants.keys().next().value);
      variants.set(variant, compute());
      if (performance.now() > deadline) throw OVERDUE;
    }
    return variants.get(variant);
  };
}

/**
 * Runs `work` for the sake of the caches that it fills, and breaks off at the first one filled
 * after the time is up. Run again, it gets further.
 *
 * @param {() => void} work
 * @param {number} milliseconds
 * @returns {boolean} Whether it got to the end.
 */
export function rehearse(work, milliseconds) {
  deadline = performance.now() + milliseconds;
  try {
    work();
    return true;
  } catch (error) {
    if (error !== OVERDUE) throw error;
    return false;
  } finally {
    deadline = Infinity;
  }
}
