// Runs one instance of the Go program behind a message port. wasm/host.go is the other side.

import createGo from "build:go";
import { version } from "build:info";
import { node } from "./node.js";

/** @import { FromThread, ToThread } from "./protocol.js" */

/**
 * @param {{postMessage(message: FromThread, transfer: ArrayBuffer[]): void}} port
 * @returns {(message: ToThread) => void} The handler of the port's messages.
 */
export function createHost(port) {
  /** Go's exports. @type {Record<string, (...args: unknown[]) => void>} */
  let go = {};
  /** @type {WebAssembly.Memory} */
  let memory;
  /** The reply's typed arrays, by their place in it. @type {[string, Float64Array | Uint8Array][]} */
  let arrays = [];
  /** The call under way, and then those that wait. @type {Extract<ToThread, {type: "call"}>[]} */
  const calls = [];
  /** Whether the scene in force is small. */
  let small = false;
  /** Carries a file's bytes to Go, which would hold on to each new array until its next collection. */
  let lent = new Uint8Array();

  /** @param {FromThread} message @param {ArrayBuffer[]} [transfer] */
  const post = (message, transfer = []) => port.postMessage(message, transfer);
  /** @param {unknown} error */
  const die = (error) =>
    post({ type: "died", message: String(/** @type {Error} */ (error)?.message ?? error) });
  /** @param {string} name @param {unknown[]} args */
  function enter(name, ...args) {
    try {
      go[name](...args);
    } catch (error) {
      die(error);
    }
  }

  function begin() {
    const [{ request, cancelled }] = calls;
    // To wake the page for this would add a tenth to a small solve, which ends or pauses soon enough.
    if (!(request.small ?? (small && request.name === "solve"))) post({ type: "began" });
    arrays = [];
    enter(request.name, request, cancelled);
  }
  /** @param {FromThread} reply @param {ArrayBuffer[]} [transfer] */
  function end(reply, transfer) {
    post(reply, transfer);
    calls.shift();
    if (calls.length > 0) nextTask(begin);
  }

  /** What Go calls. */
  const host = {
    version,
    /** @param {string} theirs @param {typeof go} exports */
    ready(theirs, exports) {
      go = exports;
      if (theirs === version) post({ type: "ready" });
      else die("spikegrid.wasm is from another build of Spikegrid");
    },
    die,
    memory: () => memory.buffer.byteLength,
    /** Returns room for an array of the reply. @param {string} path @param {number} size @param {boolean} floats */
    attach(path, size, floats) {
      const bytes = new Uint8Array(size);
      arrays.push([path, floats ? new Float64Array(bytes.buffer) : bytes]);
      return bytes;
    },
    /** @param {string} json */
    done(json) {
      const { request } = calls[0];
      if (request.name === "configure" || request.name === "update") small = request.small ?? false;
      const reply = { value: parse(json) };
      for (const [path, array] of arrays) place(reply, `value${path}`, array);
      const buffers = arrays.map(([, array]) => /** @type {ArrayBuffer} */ (array.buffer));
      end({ type: "done", value: reply.value }, buffers);
    },
    /** @param {string} message @param {object} facts */
    failed: (message, facts) => end({ type: "failed", message, facts }),
    /** Go waits for `resume` with the bytes, or null. @param {Blob} blob @param {number} start @param {number} end */
    async read(blob, start, end) {
      const buffer = await blob
        .slice(start, end)
        .arrayBuffer()
        .catch(() => null);
      if (lent.length < end - start) lent = new Uint8Array(end - start);
      if (buffer) lent.set(new Uint8Array(buffer));
      enter("resume", buffer?.byteLength === end - start ? lent : null);
    },
    /** Go waits for `resume`, which lets a cancel get through. @param {string} progress JSON, or empty. */
    pause(progress) {
      post(progress ? { type: "progress", value: parse(progress) } : { type: "began" });
      nextTask(() => enter("resume", calls[0].cancelled));
    },
  };

  /** @param {WebAssembly.Module} module @param {string} wanted */
  async function start(module, wanted) {
    if (wanted !== version) throw new Error("worker.js is from another build of Spikegrid");
    // All that Go's runtime needs. It adds stubs of its own, which stay out of the real global object.
    const scope = { Object, Array, Uint8Array, Date, crypto, performance, TextEncoder, TextDecoder, host };
    const runtime = createGo(scope);
    runtime.exit = (code) => die(`the Go program exited with code ${code}`);
    const instance = await WebAssembly.instantiate(module, runtime.importObject);
    memory = /** @type {WebAssembly.Memory} */ (instance.exports.mem);
    await runtime.run(instance);
  }

  return (message) => {
    if (message.type === "start") {
      start(message.module, message.version).catch(die);
    } else if (message.type === "cancel") {
      for (const call of calls) call.cancelled ||= call.id === (message.id ?? call.id);
    } else if (calls.push(message) === 1) {
      begin();
    }
  };
}

/** Go's JSON has no infinity, and writes the greatest double for an infinite cost. @param {string} json */
function parse(json) {
  return JSON.parse(
    json.replace(
      /("(?:objective|gap|objectiveError)":)1\.7976931348623157e\+308/g,
      (_, key) => `${key}1e999`,
    ),
  );
}

/** Sets a value at a dotted path. @param {any} object @param {string} path @param {unknown} value */
function place(object, path, value) {
  const keys = path.split(".");
  const last = /** @type {string} */ (keys.pop());
  let parent = object;
  for (const key of keys) parent = parent[key] ??= {};
  parent[last] = value;
}

/** Runs after the messages that are waiting, without the delay that browsers add to timers. @param {() => void} task */
function nextTask(task) {
  if (node) {
    setImmediate(task);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(null);
}
