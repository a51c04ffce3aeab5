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
const fileCalls = ["open", "plan", "report", "sources"];

export class Session {
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** The turns that have not ended. */
  #turns = 0;
  /** Where all their calls wait, unless one of them has yet to send any. @type {Link | null} */
  #sentTo = null;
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
    return new Session(await Link.open(await loadModule(files, program, onLoad), files), files, program);
  }

  /**
   * Makes a call in its turn. If the thread has all earlier ones it gets this one at once, and so
   * goes on to it without waiting for the page's thread, which may be drawing.
   * @param {Call} call
   */
  send(call) {
    const { link } = this;
    const clear = (this.#turns === 0 || this.#sentTo === link) && !link.ended;
    if (!clear || this.#programFor(call) !== this.#program) return this.inTurn((send) => send(call));
    const reply = link.call(call.request, call.watchers);
    reply.catch(() => {}); // its turn sees to that
    return this.#enqueue(link, () => this.#retried(call, this.#note(call, reply), link));
  }

  /**
   * Runs a task once the earlier ones have ended, and before any later call.
   * @template T
   * @param {(send: (call: Call) => Promise<any>) => Promise<T>} task
   */
  inTurn(task) {
    return this.#enqueue(null, () => task((call) => this.#retried(call, this.#attempt(call))));
  }

  dispose() {
    this.#disposed = true;
    this.#state = {};
    this.link.close("it was disposed");
  }

  /**
   * @template T
   * @param {Link | null} sentTo
   * @param {() => Promise<T>} turn
   */
  #enqueue(sentTo, turn) {
    this.#sentTo = sentTo;
    this.#turns++;
    const reply = this.#queue.then(turn);
    const end = () => void this.#turns--;
    this.#queue = reply.then(end, end);
    return reply;
  }

  /** @param {Call} call @param {Promise<any>} reply @param {Link} [link] Its own, if that may have been replaced. */
  #retried(call, reply, link) {
    return reply.catch((error) => {
      if (!(link ?? this.link).ended) throw error;
      // Once only: the call itself may be what kills the instance.
      return this.#attempt(call);
    });
  }

  /** @param {Call} call */
  async #attempt(call) {
    const program = this.#programFor(call);
    if (!this.#disposed && (this.link.ended || program !== this.#program)) await this.#restart(program);
    return this.#note(call, this.link.call(call.request, call.watchers));
  }

  /** Keeps track of the state that a call leaves. @param {Call} call @param {Promise<any>} answer */
  async #note({ leaves }, answer) {
    const reply = await answer;
    Object.assign(this.#state, leaves?.(reply));
    return reply;
  }

  /** @param {Call} call @returns {Program} */
  #programFor({ request }) {
    return fileCalls.includes(request.name) ? "full" : this.#program;
  }

  /** @param {Program} program */
  async #restart(program) {
    const link = await Link.open(await loadModule(this.#files, program), this.#files);
    this.link.close("it was replaced");
    this.link = link;
    this.#program = program;
    if (this.#disposed) return this.dispose();
    for (const request of Object.values(this.#state)) if (request) await this.link.call(request);
  }
}
