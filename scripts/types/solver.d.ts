// The types of `import … from "spikegrid"`. The build puts this file beside those that it imports.

import type { Kernel, Loss, Scene as PlainScene, Solver, SolverOptions, TypedArray } from "./types.js";

export type * from "./data-types.js";
export type * from "./types.js";

/** A problem and how to solve it; docs/formats.md describes each field. */
export interface Scene extends Omit<PlainScene, "kernel" | "loss" | "measurements" | "background"> {
  /** Gaussian, unless it has a `type`. */
  kernel: Partial<Kernel>;
  loss?: Partial<WithTypedArray<Loss, "weights">>;
  /** null or NaN marks a missing sample. */
  measurements?: PlainScene["measurements"] | TypedArray;
  background?: WithTypedArray<NonNullable<PlainScene["background"]>, "values">;
}

type WithTypedArray<T, Field extends keyof T> = Omit<T, Field> & { [F in Field]?: T[F] | TypedArray };

/** Loads the WebAssembly, and starts a solver in a worker of its own. */
export function createSolver(options?: SolverOptions): Promise<Solver>;
