// Runs calls in order, and replaces an instance that has died with one in the same state.

import { Link } from "./link.js";

/** @import { Request } from "./protocol.js" */
/** @import { Watchers } from "./link.js" */

/**
 * @typedef {object} Call
 * @property {Request} request
 * @property {Watchers} [watchers]
 * @property {(reply: any) => Record<string, Request | null>} [leaves] Given the reply, the
 *   requests that would bring a new instance to the state that this call left, by part of the state.
 */

export class Session {
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** In the order of replay. @type {Record<string, Request | null>} */
  #state = { scene: null, run: null, file: null };
  #disposed = false;
  #reopen;

  /** @param {Link} link @param {() => Promise<Link>} reopen */
  constructor(link, reopen) {
    this.link = link;
    this.#reopen = reopen;
  }

  /** @param {WebAssembly.Module} module @param {URL} [workerUrl] */
  static async open(module, workerUrl) {
    const open = () => Link.open(module, workerUrl);
    return new Session(await open(), open);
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
    if (this.link.ended && !this.#disposed) await this.#restart();
    const reply = await this.link.call(request, watchers);
    Object.assign(this.#state, leaves?.(reply));
    return reply;
  }

  async #restart() {
    this.link = await this.#reopen();
    if (this.#disposed) return this.dispose();
    for (const request of Object.values(this.#state)) if (request) await this.link.call(request);
  }
}
