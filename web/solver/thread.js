// Starts the Go program in the best kind of thread that the surroundings allow.

import { version } from "build:info";
import workerSource from "build:worker";
import { createHost } from "./host.js";
import { node } from "./node.js";
import { fresh } from "./parts.js";

/** @import { FromThread, ToThread } from "./protocol.js" */
/** @typedef {(message: FromThread) => void} Receiver */

/**
 * @typedef {object} Thread
 * @property {import("./types.js").Solver["thread"]} kind
 * @property {(message: ToThread) => void} post
 * @property {(busy: boolean) => void} [hold] Says whether the thread should keep Node from exiting.
 * @property {() => void} close
 */

/** @param {Receiver} receive @returns {Thread} */
function nodeWorker(receive) {
  const { threads } = /** @type {NonNullable<typeof node>} */ (node);
  const worker = new threads.Worker(workerSource, { eval: true, execArgv: [] });
  worker.on("message", receive);
  worker.on("error", ({ message }) => receive({ type: "died", message }));
  worker.on("exit", () => receive({ type: "died", message: "the worker exited" }));
  return {
    kind: "worker",
    post: (message) => worker.postMessage(message),
    hold: (busy) => (busy ? worker.ref() : worker.unref()),
    close: () => worker.terminate(),
  };
}

/** @param {Thread["kind"]} kind @param {string} url @param {Receiver} receive @returns {Thread} */
function webWorker(kind, url, receive) {
  const worker = new Worker(url, { name: "spikegrid" });
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = (event) => {
    event.preventDefault();
    receive({ type: "died", message: event.message ?? "the worker did not start" });
  };
  return { kind, post: (message) => worker.postMessage(message), close: () => worker.terminate() };
}

/** @type {string | undefined} */
let blobUrl;

/** @param {Receiver} receive */
function blobWorker(receive) {
  blobUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  return webWorker("blob-worker", blobUrl, receive);
}

/** @param {Receiver} receive @returns {Thread} */
function mainThread(receive) {
  // A channel keeps replies out of Go's stack, and frees their buffers as a worker's would.
  const { port1, port2 } = new MessageChannel();
  const handle = createHost(port2);
  port1.onmessage = ({ data }) => receive(data);
  return {
    kind: "main-thread",
    post: handle,
    close() {
      handle({ type: "cancel" });
      port1.close();
    },
  };
}

/**
 * A worker's URL fails across origins, on file:// and in a sandbox; a Blob fails under a
 * strict content security policy; and a policy may forbid both.
 * @param {WebAssembly.Module} module
 * @param {import("./load.js").Files | null} files
 * @param {Receiver} receive Gets the messages that follow "ready", until the thread is closed.
 * @returns {Promise<Thread>}
 */
export async function startThread(module, files, receive) {
  /** @type {((receive: Receiver) => Thread)[]} */
  const ways = node ? [nodeWorker] : [blobWorker, mainThread];
  if (!node && files && files.worker.origin === globalThis.origin && globalThis.origin !== "null") {
    // A file that is probably not there is the second choice.
    ways.splice(files.imports ? 1 : 0, 0, (receive) =>
      webWorker("worker", fresh(files.worker, version), receive),
    );
  }
  let reason = "";
  for (const way of ways) {
    try {
      return await start(way, module, receive);
    } catch (error) {
      reason = /** @type {Error} */ (error).message;
    }
  }
  throw new Error(`The solver could not be started: ${reason}`);
}

/**
 * @param {(receive: Receiver) => Thread} way
 * @param {WebAssembly.Module} module
 * @param {Receiver} receive
 * @returns {Promise<Thread>}
 */
function start(way, module, receive) {
  return new Promise((resolve, reject) => {
    /** @type {Receiver | null} */
    let listener = (message) => {
      if (message.type === "died") {
        close();
        reject(new Error(message.message));
      } else {
        listener = receive;
        resolve({ ...thread, close });
      }
    };
    const thread = way((message) => listener?.(message));
    function close() {
      listener = null;
      thread.close();
    }
    thread.post({ type: "start", module, version });
  });
}
