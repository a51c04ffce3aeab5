/**
 * @template T
 * @typedef {(source: object, variant: string, compute: () => T) => T} Memo
 */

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
    }
    return variants.get(variant);
  };
}
