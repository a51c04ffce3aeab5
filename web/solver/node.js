/**
 * Node's own modules, or null in a browser. They are not imported, so that one
 * file serves both and a user's bundler has nothing to resolve.
 */
export const node =
  typeof globalThis.process?.getBuiltinModule === "function" && typeof Worker === "undefined"
    ? { fs: process.getBuiltinModule("node:fs"), threads: process.getBuiltinModule("node:worker_threads") }
    : null;
