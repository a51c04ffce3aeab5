// A static file server on loopback, for `make run`, the tests and the benchmarks.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, resolve, sep } from "node:path";

/** @type {Record<string, string>} */
const mimeTypes = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

/**
 * @typedef {object} ServeOptions
 * @property {number} [port] 0, the default, picks a free one.
 * @property {string} [base] The path under which the folder appears, with both slashes.
 * @property {Record<string, string>} [headers] Sent with every response.
 * @property {Record<string, string>} [types] MIME types by extension, in place of the right ones.
 * @property {Record<string, string | Buffer | null>} [files] Contents by name, in place of the
 *   folder's; null hides a file. Read at each request.
 */

/**
 * @param {string} folder
 * @param {ServeOptions} [options]
 * @returns {Promise<{url: string, close: () => void}>}
 */
export async function serve(folder, { port = 0, base = "/", headers, types, files = {} } = {}) {
  const top = resolve(folder);

  /** @param {string} url */
  async function find(url) {
    const path = decodeURIComponent(new URL(url, "http://localhost").pathname);
    if (!path.startsWith(base)) return null;
    const name = path.slice(base.length) || "index.html";
    const file = join(top, name);
    if (!file.startsWith(top + sep)) return null;
    const body = Object.hasOwn(files, name) ? files[name] : await readFile(file);
    const type = { ...mimeTypes, ...types }[extname(name)] ?? "application/octet-stream";
    return body === null ? null : { body, type };
  }

  const server = createServer(async (request, response) => {
    const found = await find(request.url ?? "/").catch(() => null);
    const type = found?.type ?? mimeTypes[".txt"];
    response.writeHead(found ? 200 : 404, { "content-type": type, "cache-control": "no-cache", ...headers });
    response.end(found?.body ?? "Not found\n");
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${address.port}${base}`,
    close: () => server.close().closeAllConnections(),
  };
}
