// The entry of the solver's worker, in a browser and in Node.

import { createHost } from "./host.js";
import { node } from "./node.js";

const port = /** @type {MessagePort} */ (/** @type {unknown} */ (node?.threads.parentPort ?? self));
const receive = createHost(port);
port.addEventListener("message", ({ data }) => receive(data));
port.addEventListener("messageerror", () => {
  port.postMessage({ type: "died", message: "a message did not reach the worker" });
});
