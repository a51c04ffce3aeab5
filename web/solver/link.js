// A line to one instance of the Go program, which answers calls in order.

import { startThread } from "./thread.js";

/** @import { FromThread, Request } from "./protocol.js" */

/** @typedef {{signal?: AbortSignal, onProgress?: (value: any) => void}} Watchers */

/** An idle worker that has not picked up a call in this many milliseconds was ended without notice. */
const patience = 3000;

export class Link {
  /** Why the instance takes no more calls. @type {Error | null} */
  ended = null;
  /** @type {import("./thread.js").Thread | undefined} */
  #thread;
  /** Per call that has no answer yet, what gets its messages. @type {((message: FromThread) => void)[]} */
  #receivers = [];
  #lastId = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #watchdog;

  /** @param {WebAssembly.Module} module @param {import("./load.js").Files | null} files */
  static async open(module, files) {
    const link = new Link();
    link.#thread = await startThread(module, files, (message) => {
      if (message.type === "died") link.close(message.message);
      else link.#receive(message);
    });
    link.#thread.hold?.(false);
    return link;
  }

  get kind() {
    return this.#thread?.kind ?? "worker";
  }

  /** @param {Request} request @param {Watchers} [watchers] @returns {Promise<any>} */
  call(request, { signal, onProgress } = {}) {
    const thread = this.#thread;
    if (this.ended || !thread) return Promise.reject(this.ended);
    const id = ++this.#lastId;
    const cancel = () => thread.post({ type: "cancel", id });
    signal?.addEventListener("abort", cancel);
    const reply = new Promise((resolve, reject) => {
      thread.post({ type: "call", id, request, cancelled: signal?.aborted ?? false });
      this.#receivers.push((message) => {
        if (message.type === "progress") onProgress?.(message.value);
        else if (message.type === "done") resolve(message.value);
        else if (message.type === "died") reject(this.ended);
        else if (message.type === "failed") reject(Object.assign(new Error(message.message), message.facts));
      });
      if (this.#receivers.length === 1) this.#expectNext();
    });
    return reply.finally(() => signal?.removeEventListener("abort", cancel));
  }

  /** Ends the instance, and rejects the calls that it has not answered. @param {string} reason */
  close(reason) {
    if (this.ended) return;
    this.ended = new Error(`The solver stopped: ${reason}`);
    clearTimeout(this.#watchdog);
    this.#thread?.close();
    for (const receive of this.#receivers.splice(0)) receive({ type: "died", message: reason });
  }

  /** @param {FromThread} message */
  #receive(message) {
    clearTimeout(this.#watchdog);
    this.#receivers[0]?.(message);
    if (message.type !== "done" && message.type !== "failed") return;
    this.#receivers.shift();
    this.#expectNext();
  }

  /** The thread has nothing under way: it should pick up the next call, if there is one. */
  #expectNext() {
    const busy = this.#receivers.length > 0;
    this.#thread?.hold?.(busy);
    if (busy && this.kind !== "main-thread") {
      this.#watchdog = setTimeout(() => this.close("the worker does not answer"), patience);
    }
  }
}
