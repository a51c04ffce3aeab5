import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The build that is tested and measured. */
export const dist = resolve(process.env.SPIKEGRID_DIST ?? join(root, "dist"));
