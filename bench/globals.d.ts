interface Window {
  /** Put there by scripts/blank.js. */
  createSolver(): Promise<import("../web/solver/types.js").Solver>;
  /** Kept by probes.js. */
  handle: Element | undefined;
}
