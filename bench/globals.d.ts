interface Window {
  /** Put there by scripts/blank.js. */
  createSolver(): Promise<import("../web/solver/types.js").Solver>;
  /** Kept by probes.js. */
  tasks: { long: { end: number; duration: number }[]; solverStart: number; press: number };
  handle: Element | undefined;
}
