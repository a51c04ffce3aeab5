/** @import { View } from "../figure/types.js" */
/** @import { Catalog, Iteration, SolverError } from "../solver/types.js" */
/** @import { Draft, Overrides } from "./draft.js" */
/** @import { Run, State } from "./store.js" */
import { cleanView } from "../figure/view.js";
import { END } from "../run/lane.js";
import { Player } from "../run/player.js";
import { Runner } from "../run/runner.js";
import { warmUp } from "../run/warm-up.js";
import { FIRST_DRAFT, override, scenesOf } from "./draft.js";
import { History } from "./history.js";
import { haveEnded, iterationOf, Store } from "./store.js";

/** @typedef {number | "play"} Goal An iteration to go to, or playback from the first. */

/**
 * A whole scene, and how to present it.
 * @typedef {object} Opening
 * @property {Draft} draft
 * @property {Goal} [goal] The end of the run, unless given.
 * @property {boolean} [hold] Whether edits stay at the iteration on show, and do not run to the end.
 * @property {Partial<View>} [view] Takes effect with the scene's first picture.
 * @property {Partial<State>} [state] Likewise.
 * @property {(row: Iteration) => void} [onProgress]
 */

/**
 * Everything that can be done to a scene and its run. A change is shown in the controls at once
 * and sent to the solver, whose validator has the last word: a refused draft is withdrawn, and the
 * one before it comes back.
 */
export class Session {
  store = new Store();
  /** @type {Runner | null} */
  #runner = null;
  #history = new History(FIRST_DRAFT);
  #player = new Player(this.store, (iteration) => this.#reach(iteration));
  /** The newest draft. During a drag it is ahead of the history. */
  #draft = FIRST_DRAFT;
  /** Its opening, until that has been shown. @type {Opening | null} */
  #opening = null;
  /** Counts requests, so that an answer can tell whether it is still the newest. */
  #ticket = 0;
  #hold = false;
  /** What to do once the solver is ready. @type {() => unknown} */
  #pending = () => this.#go("play");

  get state() {
    return this.store.state;
  }

  /** The newest scene, with its defaults once the solver has accepted it. */
  get scene() {
    return this.#draft === this.state.accepted ? this.state.scene : this.#draft.scene;
  }

  /** The solver behind a pane. @param {number} pane */
  async solver(pane) {
    if (!this.#runner) throw new Error("The solver has not started.");
    return this.#runner.lanes[pane].get();
  }

  /** Loads the solver, then shows what has been asked for so far. */
  async start() {
    this.#runner?.dispose();
    const runner = new Runner(this.store);
    this.#runner = runner;
    this.store.set({ phase: "loading" });
    try {
      const solver = await this.solver(0);
      const catalog = await solver.catalog();
      // Receiving it and filling the controls with it would together make one long task.
      await new Promise((resolve) => setTimeout(resolve));
      if (this.#runner !== runner) return;
      this.store.set({ phase: "ready", catalog });
      this.#pending();
      // A solver that has stopped is reported by the next call that matters.
      warmUp(solver, this.store).catch(() => {});
    } catch (error) {
      if (this.#runner === runner) this.#fail(error);
    }
  }

  /** Frees the solvers. `start` takes up where this left off. */
  stop() {
    if (this.state.phase === "ready") {
      const { playing, busy } = this.state;
      const goal = playing || busy ? END : this.#place();
      this.#pending = () => this.#go(goal);
    }
    this.#player.pause();
    this.#ticket++;
    this.#runner?.dispose();
    this.#runner = null;
    this.store.set({ phase: "waiting", busy: false, dragging: false, progress: null });
  }

  /**
   * Replaces the scene, as one step to undo.
   * @param {Opening} opening
   * @returns {Promise<boolean>} Whether it was shown.
   */
  open(opening) {
    this.#opening = opening;
    this.#hold = opening.hold ?? false;
    this.#adopt(opening.draft, false);
    return this.#go(opening.goal ?? END);
  }

  /**
   * Opens a scene that must first be read or looked up, unless something newer comes in between.
   * @param {(catalog: Catalog) => Opening | Promise<Opening>} find
   * @returns {Promise<boolean>}
   */
  async openFrom(find) {
    const { phase, catalog } = this.state;
    if (phase !== "ready" || !catalog) return this.#later(() => this.openFrom(find));
    this.#player.pause();
    const ticket = ++this.#ticket;
    this.store.set({ busy: true });
    try {
      const opening = await find(catalog);
      return ticket === this.#ticket && (await this.open(opening));
    } catch (error) {
      this.report(error);
      if (ticket === this.#ticket) this.#resume();
      return false;
    }
  }

  /**
   * Changes fields of the scene, or of the second pane alone.
   * @param {Overrides} overrides
   * @param {{pane?: number, live?: boolean}} [how] `live` while the gesture goes on: all its edits
   *   make one step to undo.
   */
  edit(overrides, { pane = 0, live = false } = {}) {
    const { scene, rival } = this.state;
    this.#revise(
      pane === 0 ? override(scene, overrides) : scene,
      pane === 0 ? rival : { ...rival, ...overrides },
      live,
    );
  }

  /** Opens, changes or closes the second pane. @param {Overrides | null} rival */
  compare(rival) {
    this.#revise(this.state.scene, rival, false);
  }

  undo() {
    if (this.state.canUndo) this.#travel(() => this.#history.undo());
  }

  redo() {
    if (this.state.canRedo) this.#travel(() => this.#history.redo());
  }

  /** Pauses at an iteration: `START`, `END` or one between. @param {number} iteration */
  seek(iteration) {
    return this.#go(iteration);
  }

  /** @param {number} [first] By default the next iteration, or 0 again after the last. */
  play(first) {
    const { runs } = this.state;
    this.#player.play(first ?? (haveEnded(runs) ? 0 : iterationOf(runs) + 1));
  }

  pause() {
    this.#player.pause();
  }

  /** Ends the solve under way, which still shows its best answer. */
  cancel() {
    this.#player.pause();
    this.#runner?.cancel();
  }

  /** @param {Partial<View>} view */
  setView(view) {
    this.store.set({ view: cleanView({ ...this.state.view, ...view }) });
  }

  /** Tells the user what went wrong. @param {unknown} error */
  report(error) {
    const { message = String(error), field } = /** @type {Partial<SolverError>} */ (Object(error));
    this.store.set({ problem: { message, field } });
  }

  /**
   * @param {Draft["scene"]} scene
   * @param {Overrides | null} rival
   * @param {boolean} live
   */
  #revise(scene, rival, live) {
    const goal = this.#hold && this.state.tab === "lesson" ? this.#place() : END;
    this.#adopt({ scene, rival, preset: this.state.accepted?.preset ?? null, edited: true }, live);
    this.store.set({ scene, rival });
    this.#go(goal);
  }

  /** @param {() => void} move */
  #travel(move) {
    move();
    this.#draft = this.#history.present;
    this.store.set({ problem: null, ...this.#history.abilities });
    this.#go(END);
  }

  /**
   * @param {Draft} draft
   * @param {boolean} live
   */
  #adopt(draft, live) {
    this.#draft = draft;
    if (!live) this.#history.push(draft);
    this.store.set({ dragging: live, problem: null });
  }

  /** Where the run on show stands, as a goal. */
  #place() {
    const { runs } = this.state;
    return runs.length === 0 || haveEnded(runs) ? END : iterationOf(runs);
  }

  /** Goes back to the newest draft that has not been refused. */
  #resume() {
    this.#go(this.state.accepted ? this.#place() : "play");
  }

  /** @param {() => unknown} action */
  #later(action) {
    this.#pending = action;
    this.store.set({ busy: true });
    return false;
  }

  /** @param {Goal} goal @returns {Promise<boolean>} */
  async #go(goal) {
    if (this.state.phase !== "ready") return this.#later(() => this.#go(goal));
    this.#player.pause();
    if (goal !== "play" || matchMedia("(prefers-reduced-motion: reduce)").matches) {
      return this.#reach(goal === "play" ? END : goal);
    }
    this.#player.play(0);
    return true;
  }

  /** @param {number} iteration */
  async #reach(iteration) {
    const runner = this.#runner;
    const draft = this.#draft;
    const ticket = ++this.#ticket;
    this.store.set({ busy: true });
    try {
      const runs = await runner?.reach(scenesOf(draft), iteration, this.#opening?.onProgress);
      if (!runs || this.#runner !== runner) return false;
      this.#accept(draft, runs);
      if (ticket === this.#ticket) this.store.set({ busy: false });
      return ticket === this.#ticket;
    } catch (error) {
      if (this.#runner === runner) this.#refuse(draft, error);
      return false;
    }
  }

  /**
   * @param {Draft} draft
   * @param {Run[]} runs
   */
  #accept(draft, runs) {
    const { accepted, last } = this.state;
    if (!accepted) this.#history.forgetPast();
    const known = draft === accepted ? last : null;
    this.store.set({
      accepted: draft,
      runs,
      last: haveEnded(runs) ? iterationOf(runs) : known,
      ...this.#history.abilities,
    });
    if (draft === this.#draft) this.store.set({ scene: runs[0].setup.scene, rival: draft.rival });
    if (draft !== this.#opening?.draft) return;
    this.store.set(this.#opening.state ?? {});
    if (this.#opening.view) this.setView(this.#opening.view);
    this.#opening = null;
  }

  /**
   * @param {Draft} draft
   * @param {unknown} error
   */
  #refuse(draft, error) {
    if (draft !== this.state.accepted) this.#history.withdraw(draft);
    // A draft that was good before, or has none to fall back on, is not to blame: the solver is.
    if (draft === this.#history.present) return this.#fail(error);
    this.report(error);
    if (draft !== this.#draft) return;
    this.#draft = this.#history.present;
    this.#resume();
  }

  /** @param {unknown} error */
  #fail(error) {
    this.stop();
    this.store.set({ phase: "failed" });
    this.report(error);
  }
}
