// Runs calls in order. An instance that has died, or that lacks the call, is
// replaced by one in the same state.

import { Link } from "./link.js";
import { loadModule } from "./load.js";

/** @import { Files, Listener, Program } from "./load.js" */
/** @import { Request } from "./protocol.js" */
/** @import { Watchers } from "./link.js" */

/**
 * @typedef {object} Call
 * @property {Request} request
 * @property {Watchers} [watchers]
 * @property {(reply: any) => Record<string, Request | null>} [leaves] Given the reply, the
 *   requests that would bring a new instance to the state that this call left, by part of the state.
 */

/** The calls of wasm/files.go, which only the full program has. */
const fileCalls = ["open", "plan", "sources"];

export class Session {
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** In the order of replay. @type {Record<string, Request | null>} */
  #state = { scene: null, run: null, file: null };
  #disposed = false;
  #files;
  /** @type {Program} */
  #program;

  /** @param {Link} link @param {Files | null} files @param {Program} program */
  constructor(link, files, program) {
    this.link = link;
    this.#files = files;
    this.#program = program;
  }

  /** @param {Files | null} files @param {Listener} [onLoad] */
  static async open(files, onLoad) {
    const program = files ? "lean" : "full";
    return new Session(
      await Link.open(await loadModule(files, program, onLoad), files?.worker),
      files,
      program,
    );
  }

  /**
   * Runs a task once the earlier ones have ended.
   * @template T
   * @param {(send: (call: Call) => Promise<any>) => Promise<T>} task
   */
  inTurn(task) {
    const reply = this.#queue.then(() => task((call) => this.#send(call)));
    const forget = () => {};
    this.#queue = reply.then(forget, forget);
    return reply;
  }

  dispose() {
    this.#disposed = true;
    this.#state = {};
    this.link.close("it was disposed");
  }

  /** @param {Call} call */
  #send(call) {
    return this.#attempt(call).catch((error) => {
      if (!this.link.ended) throw error;
      // Once only: the call itself may be what kills the instance.
      return this.#attempt(call);
    });
  }

  /** @param {Call} call */
  async #attempt({ request, watchers, leaves }) {
    const program = fileCalls.includes(request.name) ? "full" : this.#program;
    if (!this.#disposed && (this.link.ended || program !== this.#program)) await this.#restart(program);
    const reply = await this.link.call(request, watchers);
    Object.assign(this.#state, leaves?.(reply));
    return reply;
  }

  /** @param {Program} program */
  async #restart(program) {
    const link = await Link.open(await loadModule(this.#files, program), this.#files?.worker);
    this.link.close("it was replaced");
    this.link = link;
    this.#program = program;
    if (this.#disposed) return this.dispose();
    for (const request of Object.values(this.#state)) if (request) await this.link.call(request);
  }
}
