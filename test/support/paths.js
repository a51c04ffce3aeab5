import { join, resolve } from "node:path";
import { root } from "../../scripts/go.js";

export { root };

/** The build under test. */
export const dist = resolve(process.env.SPIKEGRID_DIST ?? join(root, "dist"));
