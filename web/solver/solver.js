// The Solver: each of its methods as a request to the bridge.

import { decodeScene, encodeScene, toJson } from "./encode.js";
import { Session } from "./session.js";

/** @import { Request } from "./protocol.js" */
/** @import { Call } from "./session.js" */
/** @import { LocateOptions } from "./data-types.js" */
/** @import { GivenScene, RunOptions, Solver } from "./types.js" */

/** An iteration past the end of every run. */
const end = 2 ** 31 - 1;

/** @param {string} name @param {unknown} [args] @param {Partial<Request>} [parts] @returns {Request} */
const request = (name, args = {}, parts = {}) => ({ name, args: toJson(args), ...parts });

/** Takes its course out of a reply, as the request that replays the run that far. @param {{course?: object}} reply */
function replay(reply) {
  const { course } = reply;
  delete reply.course;
  return request("seek", course);
}

/** @param {RunOptions} options */
const runArgs = ({ view, hold, dual }) => ({ frame: true, view, hold, dual });

/**
 * The calls, each made through `send`. They are async functions so that bad
 * arguments reject, and they encode at once so that the caller may change them.
 * @param {(call: Call) => Promise<any>} send
 */
function calls(send) {
  /** @param {string} name @param {object} args @param {RunOptions} [options] */
  const move = async (name, args, options = {}) =>
    send({
      request: request(name, { ...runArgs(options), ...args }),
      watchers: options,
      leaves: (result) => ({ run: replay(result) }),
    });

  /** A call that has no answer once aborted. @param {Request} request @param {AbortSignal} [signal] */
  const ask = (request, signal) =>
    send({ request, watchers: { signal } }).finally(() => signal?.throwIfAborted());

  return {
    /** @param {GivenScene | string} scene */
    async configure(scene) {
      const configure = request("configure", {}, encodeScene(scene));
      return decodeScene(await send({ request: configure, leaves: () => ({ scene: configure, run: null }) }));
    },
    /** @type {Solver["update"]} */
    async update(scene, options = {}) {
      const parts = encodeScene(scene);
      const reply = await send({
        request: request("update", runArgs(options), parts),
        watchers: options,
        leaves: ({ frame }) => ({ scene: request("configure", {}, parts), run: replay(frame) }),
      });
      decodeScene(reply.setup);
      return reply;
    },
    /** @type {Solver["rehearse"]} */
    async rehearse(scene, { signal } = {}) {
      await send({ request: request("rehearse", { frame: true }, encodeScene(scene)), watchers: { signal } });
    },
    /** @type {Solver["step"]} */
    step: (options) => move("step", {}, options),
    /** @type {Solver["reset"]} */
    reset: (options) => move("reset", {}, options),
    /** @type {Solver["seek"]} */
    seek: async (iteration, options) => {
      if (typeof iteration !== "number" || Number.isNaN(iteration))
        throw new TypeError("seek needs a number");
      return move("seek", { iteration: Math.max(-1, Math.min(iteration, end)) }, options);
    },
    /** @param {RunOptions & {frame?: boolean}} [options] */
    solve: (options) => move("solve", { frame: options?.frame ?? false }, options),
    /** @type {Solver["split"]} */
    split: (points, options) => move("split", { points }, options),
    /** @type {Solver["judge"]} */
    judge: async (spikes, { view, signal } = {}) => ask(request("judge", { spikes, view }), signal),
    /** @type {Solver["certificate"]} */
    certificate: async (grid) => ask(request("certificate", grid)),
    /** @type {Solver["curve"]} */
    curve: async (grid) => ask(request("curve", grid)),
    /** @type {Solver["inspect"]} */
    inspect: async (point) => ask(request("inspect", { point })),
    /** @type {Solver["study"]} */
    study: (options) => ask(request("study"), options?.signal),
    /** @type {Solver["degeneracy"]} */
    degeneracy: (options) => ask(request("degeneracy"), options?.signal),
    /** @type {Solver["validate"]} */
    validate: async (scene) => decodeScene(await ask(request("validate", {}, encodeScene(scene)))).scene,
    /** @type {Solver["options"]} */
    options: async (scene) => ask(request("options", {}, encodeScene(scene))),
    catalog: () => ask(request("catalog")),
    memory: () => ask(request("memory")),
    /** @param {LocateOptions} [options] */
    plan: async ({ frame, signal, onProgress: _, ...options } = {}) =>
      decodeScene(await ask(request("plan", { frame, options }), signal)),
    /** @type {Solver["report"]} */
    report: async ({ frame, signal, onProgress: _, ...options } = {}) =>
      ask(request("report", { frame, options }), signal),
    /** @type {Solver["sources"]} */
    sources: (options) => ask(request("sources", { curves: options?.curves }), options?.signal),
  };
}

/**
 * @param {import("./load.js").Files | null} files
 * @param {import("./load.js").Listener} [onLoad]
 * @returns {Promise<Solver>}
 */
export async function openSolver(files, onLoad) {
  const session = await Session.open(files, onLoad);
  /** The last file given, readable or not: other options may read it. @type {Blob | undefined} */
  let file;

  return {
    ...calls((call) => session.send(call)),

    async open(source, { columns, block, channel, signal, ...options } = {}) {
      if (source !== null) file = toBlob(source);
      if (!file) throw new Error("there is no file yet: pass one to open");
      const names = { columns: columns?.map(String), block: block?.toString(), channel: channel?.toString() };
      const open = request("open", { ...options, ...names }, { file });
      // An abort that comes too late leaves the file open, and so must not reject.
      return session
        .send({ request: open, watchers: { signal }, leaves: () => ({ file: open }) })
        .catch((error) => {
          signal?.throwIfAborted();
          throw error;
        });
    },

    // One turn for all four calls, so that no other scene comes between them.
    locate: ({ ...options } = {}) =>
      session.inTurn(async (send) => {
        const solver = calls(send);
        const plan = await solver.plan(options);
        await solver.configure(plan.scene);
        await solver.solve({ signal: options.signal, onProgress: options.onProgress });
        options.signal?.throwIfAborted();
        return { ...plan, ...(await solver.sources(options)) };
      }),

    get thread() {
      return session.link.kind;
    },
    dispose: () => session.dispose(),
  };
}

/** A Blob is read where it lies, and outlives the worker. @param {Blob | ArrayBuffer | Uint8Array | string} source */
function toBlob(source) {
  if (source instanceof Blob) return source;
  if (typeof source === "string" || source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    return new Blob([/** @type {BlobPart} */ (source)]);
  }
  throw new TypeError("open needs a Blob, bytes or text");
}
