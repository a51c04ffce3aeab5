// The messages between a solver and its thread. Calls are answered in order, one at a time.

/**
 * @typedef {object} Request
 * @property {string} name A function of wasm/main.go.
 * @property {string} args As JSON.
 * @property {string} [scene] As JSON.
 * @property {Uint8Array} [measurements] The scene's, as doubles.
 * @property {Uint8Array} [background] The scene's background values, as doubles.
 * @property {Uint8Array} [weights] The weights of the scene's loss, as doubles.
 * @property {boolean} [small] Whether the scene is sure to be built in a moment.
 * @property {Blob} [file]
 */

/**
 * @typedef {{type: "start", module: WebAssembly.Module, version: string}
 *   | {type: "call", id: number, request: Request, cancelled: boolean}
 *   | {type: "cancel", id?: number}} ToThread A cancel without an id is for all calls.
 */

/**
 * "began" shows that the thread is alive, where no other message soon would.
 * "failed" is a refused call; "died" is the end of the instance.
 * @typedef {{type: "ready" | "began"}
 *   | {type: "progress" | "done", value: any}
 *   | {type: "failed", message: string, facts: object}
 *   | {type: "died", message: string}} FromThread
 */

export {};
