/** @import { Estimates, FileInfo, LocateOptions, OpenOptions, Report } from "../solver/data-types.js" */
/** @import { Scene } from "../solver/types.js" */
/** @import { DataHost } from "./panel.js" */

/**
 * A file, how to read it, and how to solve it.
 * @typedef {object} Request
 * @property {File} file
 * @property {OpenOptions} reading
 * @property {LocateOptions} options
 * @property {FileInfo} [info] Once it has been read.
 */

/**
 * @typedef {object} DataState
 * @property {Request | null} request What the controls show. It may have been refused.
 * @property {Estimates | null} estimates Of the request, while its scene is on show.
 * @property {{scene: Scene, report: Report, frame: number} | null} found Of the scene on show, whatever its origin.
 * @property {{text: string, share?: number} | null} progress
 * @property {{message: string, field?: string, columns?: string[]} | null} problem
 */

/** From a file to its sources. One task runs at a time, and a newer one ends it. */
export class Workflow {
  /** @type {DataState} */
  state = { request: null, estimates: null, found: null, progress: null, problem: null };
  /** The last request that reached the figure, and its scene there. @type {{request: Request, scene: Scene} | null} */
  #shown = null;
  /** What the solver has open. @type {Request | null} */
  #opened = null;
  /** @type {AbortController | null} */
  #task = null;
  #host;
  #render;

  /**
   * @param {DataHost} host
   * @param {(state: DataState) => void} render
   */
  constructor(host, render) {
    this.#host = host;
    this.#render = render;
  }

  /**
   * @param {File} file
   * @param {LocateOptions} [options]
   */
  open(file, options = {}) {
    return this.#locate({ file, reading: {}, options });
  }

  /** Reads the file another way. Settings in its old units are dropped. @param {OpenOptions} changes */
  reread(changes) {
    const { request } = this.state;
    if (!request) return;
    const { loss, constraint, background, frame } = request.options;
    const options = { loss, constraint, background, frame };
    return this.#locate({ file: request.file, reading: { ...request.reading, ...changes }, options });
  }

  /** Solves again with other options, or with the same. @param {LocateOptions} [changes] */
  change(changes) {
    const { request } = this.state;
    if (request) return this.#locate({ ...request, options: { ...request.options, ...changes } });
  }

  cancel() {
    this.#task?.abort();
  }

  /** Puts the controls back to the last request that worked. */
  dismiss() {
    this.#set({ request: this.#shown?.request ?? null, problem: null });
  }

  /** Follows a scene that came from elsewhere: a saved file, a preset, an edit, undo. */
  follow() {
    const scene = this.#host.scene();
    if (this.#task || scene === this.#shown?.scene || scene === this.state.found?.scene) return;
    this.#set({ estimates: null, found: null });
    if (scene.axes && scene.kernel.sigma) return this.run((signal) => this.#refit(signal, 0));
  }

  /**
   * Runs a task with progress and a way to cancel it, and shows what it throws.
   * @param {(signal: AbortSignal) => Promise<void>} task
   */
  async run(task) {
    this.cancel();
    const controller = new AbortController();
    this.#task = controller;
    this.#set({ problem: null, progress: { text: "Starting" } });
    try {
      await task(controller.signal);
    } catch (error) {
      const { message = String(error), field, columns } = Object(error);
      if (!controller.signal.aborted) this.#set({ problem: { message, field, columns } });
    }
    if (this.#task !== controller) return;
    this.#task = null;
    this.#set({ progress: null });
    if (controller.signal.aborted) this.#host.announce("Cancelled.");
  }

  /**
   * Says how far a task is, unless it has been ended.
   * @param {AbortSignal} signal
   * @param {string} text
   * @param {number} [share]
   */
  tell(signal, text, share) {
    if (!signal.aborted) this.#set({ progress: { text, share } });
  }

  /** The panel's solver, with a request's file open. @param {Request} request @param {AbortSignal} signal */
  async solverFor(request, signal) {
    const solver = await this.#host.solver();
    signal.throwIfAborted();
    let opened = this.#opened;
    if (opened?.file !== request.file || opened.reading !== request.reading) {
      this.tell(signal, "Reading");
      this.#opened = null;
      const reading = solver.open(request.file, request.reading);
      opened = { ...request, info: await unlessAborted(reading, signal) };
      this.#opened = opened;
    }
    return { solver, info: /** @type {FileInfo} */ (opened.info) };
  }

  /** @param {Request} asked */
  #locate(asked) {
    this.#set({ request: asked });
    return this.run(async (signal) => {
      const { solver, info } = await this.solverFor(asked, signal).catch((error) => {
        throw this.#unreadable(asked, error, signal);
      });
      const request = { ...asked, info };
      this.#set({ request });
      this.tell(signal, "Estimating");
      const { scene, estimates } = await solver.plan({ ...request.options, signal });

      const frame = request.options.frame ?? 0;
      const name = info.frames > 1 ? `${request.file.name}, frame ${frame + 1}` : request.file.name;
      const before = this.#shown?.request;
      const isSameArea = before?.reading === request.reading && before.options.crop === request.options.crop;
      this.tell(signal, "Solving", 0);
      const isShown = await this.#host.show(
        { ...scene, name },
        {
          view: isSameArea ? undefined : { layer: "panels", zoom: 1, center: [0.5, 0.5] },
          signal,
          onProgress: ({ level }) => this.tell(signal, "Solving", level / ((scene.precision ?? level) + 1)),
        },
      );
      if (!isShown) return;
      this.#shown = { request, scene: this.#host.scene() };
      this.#set({ estimates, found: null });
      signal.throwIfAborted();
      await this.#refit(signal, frame);
    });
  }

  /**
   * Names the file in its error. One that no option would mend gives way to the file before it.
   * @param {Request} request
   * @param {Error & {field?: string}} error
   * @param {AbortSignal} signal
   */
  #unreadable(request, error, signal) {
    if (signal.aborted) return error;
    const isNew = Object.keys(request.reading).length === 0;
    if (isNew && !error.field && !("columns" in error)) this.dismiss();
    return Object.assign(error, { message: `${request.file.name}: ${error.message}` });
  }

  /**
   * @param {AbortSignal} signal
   * @param {number} frame
   * @returns {Promise<void>}
   */
  async #refit(signal, frame) {
    this.tell(signal, "Refitting");
    const before = this.#host.scene();
    const report = await this.#host.sources({ signal });
    const scene = this.#host.scene();
    if (scene !== before) return this.#refit(signal, frame);
    this.#set({ found: { scene, report, frame } });
  }

  /** @param {Partial<DataState>} changes */
  #set(changes) {
    this.state = { ...this.state, ...changes };
    this.#render(this.state);
  }
}

/**
 * Reading cannot be interrupted, but need not be waited for.
 * @template T
 * @param {Promise<T>} promise
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
function unlessAborted(promise, signal) {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    promise.then(resolve, reject);
  });
}
