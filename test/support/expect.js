import assert from "node:assert/strict";

/** Asserts that two numbers agree to a tolerance, relative to the expected one unless that is below 1. */
export function assertNear(actual, expected, tolerance, what = "value") {
  const error = Math.abs(actual - expected) / Math.max(1, Math.abs(expected));
  assert.ok(error <= tolerance, `${what} is ${actual}, not ${expected} within ${tolerance}`);
}

/** Asserts that a Result is the certified optimum of the paper's 2D example. */
export function assertPaperOptimum(result) {
  const optimum = 21.876206500628;
  assert.equal(result.status, "converged");
  assert.equal(result.spikes.length, 3);
  assertNear(result.objective, optimum, 1e-10, "the objective");
  assert.ok(result.lowerBound <= optimum && result.gap <= 1e-6 * optimum, `the gap is ${result.gap}`);
}
