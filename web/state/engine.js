// One rule: the newest request goes to the solvers, and the newest answer goes into the state.

/** @import { Iteration, RunOptions, Scene, Setup, Solver, Spike } from "../solver/types.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Request, Run } from "./state.js" */
/** @import { Store } from "./store.js" */
import { ask } from "./actions.js";
import { scenesOf, stopsShort } from "./draft.js";
import { historyOf, withdrawn } from "./history.js";
import { END, haveEnded, iterationOf, placeOf } from "./state.js";

/**
 * How long an overtaken solve may go on. Light ones end within it, so a drag shows finished answers;
 * heavy ones are cut short and show how far they got, so the picture never waits for the hand to rest.
 */
const PATIENCE_MS = 120;

/** A solve shorter than this shows no progress, which would only flicker. */
const NOTICEABLE_MS = 300;

/** Loads the solver, which then shows what has been asked for so far. @param {Store} store */
export async function start(store) {
  store.set({ engine: "loading" });
  try {
    const catalog = await (await store.solver(0)).catalog();
    if (store.state.engine === "loading") store.set({ engine: "ready", catalog });
  } catch (error) {
    if (store.state.engine === "loading") fail(store, error);
  }
}

/** Frees the solvers. `start` takes up where this left off. @param {Store} store */
export function stop(store) {
  const { shown, playing, pending } = store.state;
  store.release();
  if (shown) ask(store, playing ? { at: END } : { hold: store.state.request.hold });
  store.set({ engine: "off", pending, dragging: false, progress: null });
}

/** @param {Store} store @param {unknown} error */
function fail(store, error) {
  stop(store);
  store.set({ engine: "failed" });
  store.report(error);
}

/** Keeps the runs up with the requests. @param {Store} store */
export function answerRequests(store) {
  /** @type {{request: Request, began: number} | null} */
  let job = null;
  store.subscribe(async function next() {
    const { engine, pending, request, shown } = store.state;
    if (job && job.request !== request) {
      const { stop } = job.request;
      setTimeout(() => stop.abort(), job.began + PATIENCE_MS - performance.now());
    }
    if (job || engine !== "ready" || pending || request === shown) return;
    job = { request, began: performance.now() };
    await answer(store, request);
    job = null;
    next();
  });
}

/** @param {Store} store @param {Request} request */
async function answer(store, request) {
  const { draft, at, hold, mode } = request;
  const first = store.solver(0);
  const isAlive = () => store.state.engine === "ready" && store.solver(0) === first;
  const meter = startMeter(store);
  const options = { signal: request.stop.signal, onProgress: meter.report };
  try {
    const solvers = await Promise.all((draft.rival ? [0, 1] : [0]).map((pane) => store.solver(pane)));
    const scenes = scenesOf(draft);
    const jobs = solvers.map((solver, pane) =>
      mode === "guess"
        ? judge(solver, draft.scene, draft.guess ?? [], options)
        : reach(solver, draft, scenes[pane], at, { ...options, hold: hold || at !== END }),
    );
    // A refusal in one pane must not start the next request while the other is at work.
    await Promise.allSettled(jobs);
    const runs = await Promise.all(jobs);
    const isPast = () => mode !== "guess" && !hold && haveEnded(runs) && at > iterationOf(runs);
    if (isPast() && at !== END) {
      for (const [pane, solver] of solvers.entries())
        runs[pane].frame = await solver.solve({ ...options, frame: true });
    }
    if (isAlive()) accept(store, request, runs, isPast());
  } catch (error) {
    if (isAlive()) refuse(store, request, error);
  }
  meter.stop();
}

/**
 * What each solver is set up for, and its best floor.
 * @type {WeakMap<Solver, {key: Draft | Scene, setup: Setup, floor?: number}>}
 */
const configured = new WeakMap();

/**
 * Brings a solver to an iteration of a scene, with no more work than that takes.
 * @param {Solver} solver
 * @param {Draft} key
 * @param {Scene} scene
 * @param {number} at
 * @param {RunOptions} options
 * @returns {Promise<Run>}
 */
async function reach(solver, key, scene, at, options) {
  const known = configured.get(solver);
  if (known?.key === key) return { setup: known.setup, frame: await solver.seek(at, options) };
  const run = at === END ? await solver.update(scene, options) : null;
  const setup = run?.setup ?? (await solver.configure(scene));
  configured.set(solver, { key, setup });
  return run ?? { setup, frame: await solver.seek(at, options) };
}

/**
 * The frame of a guess. Its floor is the higher of two proven ones: the guess's own, and the solver's.
 * @param {Solver} solver
 * @param {Scene} scene
 * @param {Spike[]} guess
 * @param {RunOptions} options
 * @returns {Promise<Run>}
 */
async function judge(solver, scene, guess, options) {
  let known = configured.get(solver);
  if (known?.floor === undefined || (known.key !== scene && known.setup.scene !== scene)) {
    const { setup, frame } = await solver.update(scene, options);
    known = { key: scene, setup, floor: frame.lowerBound };
    // A solve that was cut short proves less than it could.
    configured.set(solver, frame.status === "cancelled" ? { key: scene, setup } : known);
  }
  const frame = await solver.judge(guess);
  const lowerBound = Math.min(Math.max(frame.lowerBound, known.floor ?? 0), frame.objective);
  return { setup: known.setup, frame: { ...frame, lowerBound, gap: frame.objective - lowerBound } };
}

/** @param {Store} store @param {Request} request @param {Run[]} runs @param {boolean} finished */
function accept(store, request, runs, finished) {
  const { shown, last, history, playing, request: newest } = store.state;
  const { draft } = request;
  const ended = haveEnded(runs);
  const isOver = request === newest && (finished || (ended && stopsShort(draft)));
  store.set({
    shown: request,
    runs,
    finished,
    last: ended ? iterationOf(runs) : draft === shown?.draft ? last : null,
    playing: playing && !isOver,
    ...(!shown && { history: historyOf(history.present) }),
    ...(draft === newest.draft && { scene: runs[0].setup.scene, rival: draft.rival ?? null }),
    ...request.along,
  });
}

/**
 * Withdraws a draft, and goes back to the newest that has not been refused.
 * @param {Store} store
 * @param {Request} request
 * @param {unknown} error
 */
function refuse(store, { draft, mode }, error) {
  const { shown, request, runs } = store.state;
  const history = draft === shown?.draft ? store.state.history : withdrawn(store.state.history, draft);
  // A draft that was good before, or has none to fall back on, is not to blame: the solver is.
  if (draft === history.present && mode === (shown?.mode ?? mode)) return fail(store, error);
  store.set({ history });
  store.report(error);
  if (draft !== request.draft) return;
  const { pending } = store.state;
  const at = shown && !haveEnded(runs) ? placeOf(store.state) : (shown?.at ?? END);
  ask(store, { draft: history.present, at, mode: shown?.mode ?? "watch" });
  store.set({ pending });
}

/** @param {Store} store */
function startMeter(store) {
  /** @type {Partial<Iteration>} */
  let progress = {};
  const timer = setTimeout(() => store.set({ progress }), NOTICEABLE_MS);
  return {
    report(/** @type {Iteration} */ row) {
      progress = row;
      if (store.state.progress) store.set({ progress });
    },
    stop() {
      clearTimeout(timer);
      if (store.state.progress) store.set({ progress: null });
    },
  };
}
