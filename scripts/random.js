/**
 * A repeatable stream of numbers for the tests' and the benchmarks' scenes:
 * Park and Miller's generator, whose products are exact in a double.
 * @param {number} seed From 1.
 * @returns {(lo?: number, hi?: number) => number} Uniform in [lo, hi), by default [0, 1).
 */
export function seeded(seed) {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  const next = (lo = 0, hi = 1) => {
    state = (state * 48271) % modulus;
    return lo + ((hi - lo) * state) / modulus;
  };
  // Small seeds start with small numbers.
  for (let i = 0; i < 4; i++) next();
  return next;
}
