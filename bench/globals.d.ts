interface Window {
  /** Put there by scripts/blank.js. */
  createSolver(): Promise<import("../web/solver/types.js").Solver>;
  /** Kept by probes.js. */
  tasks: { long: { startTime: number; duration: number }[]; solverStart: number };
  handle: Element | undefined;
}
