// A line to one instance of the Go program, for one call at a time.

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
  /** Gets the messages about the call under way. @type {((message: FromThread) => void) | null} */
  #receive = null;

  /** @param {WebAssembly.Module} module @param {URL} [workerUrl] */
  static async open(module, workerUrl) {
    const link = new Link();
    link.#thread = await startThread(module, workerUrl, (message) => {
      if (message.type === "died") link.close(message.message);
      else link.#receive?.(message);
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
    const cancel = () => thread.post({ type: "cancel" });
    signal?.addEventListener("abort", cancel);
    const silence = () => thread.kind !== "main-thread" && this.close("the worker does not answer");
    const watchdog = setTimeout(silence, patience);
    const reply = new Promise((resolve, reject) => {
      this.#receive = (message) => {
        clearTimeout(watchdog);
        if (message.type === "progress") onProgress?.(message.value);
        else if (message.type === "done") resolve(message.value);
        else if (message.type === "died") reject(this.ended);
        else if (message.type === "failed") reject(Object.assign(new Error(message.message), message.facts));
      };
      thread.hold?.(true);
      thread.post({ type: "call", request, cancelled: signal?.aborted ?? false });
    });
    return reply.finally(() => {
      this.#receive = null;
      signal?.removeEventListener("abort", cancel);
      thread.hold?.(false);
    });
  }

  /** Ends the instance, and rejects the call under way. @param {string} reason */
  close(reason) {
    if (this.ended) return;
    this.ended = new Error(`The solver stopped: ${reason}`);
    this.#thread?.close();
    this.#receive?.({ type: "died", message: reason });
  }
}
