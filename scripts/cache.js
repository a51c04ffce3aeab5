// Keeps the results of the build's slow steps, by a digest of their inputs.

import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";

/** @param {(string | Buffer)[]} parts */
export function digestOf(...parts) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 12);
}

/** Enough for both programs on a dozen branches, in some 40 MB. */
const kept = 24;

/**
 * Builds that run at once may share a folder: an entry appears whole or not at all.
 * @param {string} folder
 * @param {string} key
 * @param {(scratch: string) => Buffer} make Gets the path of a file that it may use meanwhile.
 */
export function cached(folder, key, make) {
  const file = join(folder, key);
  if (existsSync(file)) {
    utimesSync(file, new Date(), new Date());
    return readFileSync(file);
  }
  mkdirSync(folder, { recursive: true });
  const scratch = `${file}.${process.pid}`;
  const bytes = make(scratch);
  writeFileSync(scratch, bytes);
  renameSync(scratch, file);
  dropOldest(folder);
  return bytes;
}

/** @param {string} folder */
function dropOldest(folder) {
  const files = readdirSync(folder).map((name) => {
    const path = join(folder, name);
    return { path, used: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 };
  });
  for (const { path } of files.sort((a, b) => b.used - a.used).slice(kept)) rmSync(path, { force: true });
}
