/** @import { Solver } from "../solver/types.js" */
/** @import { State } from "./state.js" */
import { createSolver } from "../solver/index.js";

/** Holds the state of one element and its solvers, and tells listeners once per batch of changes. */
export class Store {
  /** @type {Set<(state: State) => void>} */
  #listeners = new Set();
  /** @type {Map<string | number, Promise<Solver>>} */
  #solvers = new Map();
  #due = false;

  /** @param {State} state */
  constructor(state) {
    this.state = state;
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    this.state = { ...this.state, ...changes };
    if (this.#due) return;
    this.#due = true;
    queueMicrotask(() => {
      this.#due = false;
      for (const listener of this.#listeners) listener(this.state);
    });
  }

  /** @param {(state: State) => void} listener @returns {() => void} Ends the subscription. */
  subscribe(listener) {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /**
   * Resolves to the first state, from now on, that meets a condition.
   * @param {(state: State) => unknown} holds
   */
  async until(holds) {
    while (!holds(this.state)) {
      await new Promise((resolve) => {
        const end = this.subscribe(() => resolve(end()));
      });
    }
    return this.state;
  }

  /**
   * Runs a task whenever its inputs change, while the solver is ready. A change aborts the task
   * before it, whose errors then go unreported.
   * @param {(state: State) => unknown[] | false | null | undefined} inputs Falsy while there is nothing to do.
   * @param {(signal: AbortSignal, state: State) => unknown} task
   */
  watch(inputs, task) {
    /** @type {unknown[]} */
    let last = [];
    let current = new AbortController();
    this.subscribe(async (state) => {
      const next = (state.engine === "ready" && inputs(state)) || [];
      if (same(next, last)) return;
      last = next;
      current.abort();
      current = new AbortController();
      const { signal } = current;
      try {
        if (next.length > 0) await task(signal, state);
      } catch (error) {
        if (!signal.aborted) this.report(error);
      }
    });
  }

  /** Tells the user what went wrong. @param {unknown} error */
  report(error) {
    const { message = String(error), field } = Object(error);
    this.set({ problem: { message, field } });
  }

  /**
   * A solver, started when first asked for.
   * @param {string | number} name A pane's number, or any name for work on the side.
   * @returns {Promise<Solver>}
   */
  solver(name) {
    if (this.state.engine === "off") return Promise.reject(new Error("The solver has not started."));
    const onLoad = (/** @type {number} */ bytes, /** @type {number} */ total) =>
      name === 0 && this.set({ loaded: total > 0 ? bytes / total : 0 });
    const solver =
      this.#solvers.get(name) ??
      createSolver({ onLoad }).catch((error) => {
        if (this.#solvers.get(name) === solver) this.#solvers.delete(name);
        throw error;
      });
    this.#solvers.set(name, solver);
    return solver;
  }

  /** Frees solvers; all of them by default. @param {(string | number)[]} [names] */
  release(names = [...this.#solvers.keys()]) {
    for (const name of names) {
      this.#solvers.get(name)?.then(
        (solver) => solver.dispose(),
        () => {},
      );
      this.#solvers.delete(name);
    }
  }
}

/** @param {unknown[]} a @param {unknown[]} b */
const same = (a, b) => a.length === b.length && a.every((value, i) => Object.is(value, b[i]));

/**
 * Resolves after a time, or never if aborted before.
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
export function sleep(milliseconds, signal) {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    signal.addEventListener("abort", () => clearTimeout(timer));
  });
}
