// Modules that scripts/build.js supplies.

/** A style sheet as text, with its imports bundled, for a shadow root. */
declare module "*.css" {
  const text: string;
  export default text;
}

/** A program packed in a script, beside the built solver.js. */
declare module "*.wasm.js";

/** Facts about the WebAssembly that was built with this code. */
declare module "build:info" {
  /** Names the bridge's protocol and the Go runtime; both sides must agree on it. */
  export const version: string;
  /** The size and a digest of the program without, and with, the readers of data files. */
  export const programs: Record<"lean" | "full", { size: number; digest: string }>;
}

/** The text of worker.js, for a Blob worker. */
declare module "build:worker" {
  const source: string;
  export default source;
}

/** Go's wasm_exec.js, confined to `scope`, which the program sees as its global object. */
declare module "build:go" {
  export default function createGo(scope: object): {
    importObject: WebAssembly.Imports;
    exit: (code: number) => void;
    run(instance: WebAssembly.Instance): Promise<void>;
  };
}
