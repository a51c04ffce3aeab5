// The JavaScript half of the build.

import { basename, dirname, extname, resolve } from "node:path";
import * as esbuild from "esbuild";
import { digestOf } from "./cache.js";
import { root } from "./paths.js";

/** The modules named build:…, which web/assets.d.ts describes. @type {Record<string, string>} */
export const generated = {};

/** The folders of the npm packages that ended up in a bundle, by name. @type {Map<string, string>} */
export const bundledPackages = new Map();

/** The scripts that bundles load on demand, by their place in the site. @type {Map<string, string>} */
export const parts = new Map();

/** @type {esbuild.Plugin} */
const supplied = {
  name: "supplied modules",
  setup(build) {
    build.onResolve({ filter: /^build:/ }, ({ path }) => ({ path, namespace: "generated" }));
    build.onLoad({ filter: /./, namespace: "generated" }, ({ path }) => ({ contents: generated[path] }));
    build.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
      contents: await styles(path),
      loader: "text",
    }));
  },
};

/**
 * Turns each import() into the loading of a part: a script of its own, which leaves its exports
 * in a global. Unlike a module, that also loads from file:// and without CORS.
 * @param {"script" | "import"} by Bundlers follow an import, and not a script tag.
 * @returns {esbuild.Plugin}
 */
export const partsLoadedBy = (by) => ({
  name: "parts",
  setup(build) {
    build.onResolve({ filter: /./ }, async ({ kind, namespace, path, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      if (namespace === "part") return { external: true };
      const found = await build.resolve(path, { kind: "import-statement", resolveDir });
      return { path: found.path, errors: found.errors, namespace: "part" };
    });
    build.onLoad({ filter: /./, namespace: "part" }, async ({ path }) => {
      const { file, digest } = await buildPart(path);
      const load = by === "import" ? `, () => import("./${file}")` : "";
      // A module that exports `then` is awaited by whoever imports it.
      const contents = `import { loadPart } from "./web/solver/parts.js";
        export const then = (resolve, reject) => loadPart("${file}", "${digest}"${load}).then(resolve, reject);`;
      return { contents, resolveDir: root };
    });
  },
});

/** @param {string} entry */
async function buildPart(entry) {
  const file = `parts/${basename(dirname(entry))}-${basename(entry, extname(entry))}.js`;
  // As an entry of its own, a JSON file would export nothing.
  const contents = `import * as part from ${JSON.stringify(entry)}; module.exports = part;`;
  const code = await script(entry, {
    entryPoints: [],
    stdin: { contents, resolveDir: root },
    globalName: "part",
  });
  const digest = digestOf(code);
  parts.set(file, `{${code.replace("var part=", `globalThis[Symbol.for("spikegrid ${digest}")]=`)}}\n`);
  return { file, digest };
}

/**
 * Makes a bundle share the solver of the package's solver.js, and know no folder of its own.
 * @type {esbuild.Plugin}
 */
export const besideLibrary = {
  name: "beside the library",
  setup(build) {
    build.onLoad({ filter: /web[\\/]solver[\\/]assets\.js$/ }, () => ({
      contents: "export const assetsUrl = null;",
    }));
    build.onResolve({ filter: /\/index\.js$/ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === resolve(root, "web/solver/index.js")
        ? { path: "./solver.js", external: true }
        : undefined,
    );
  },
};

/**
 * Bundles a script, a classic one unless told otherwise, that can also stand inside a script tag.
 * @param {string} entry
 * @param {esbuild.BuildOptions} [options]
 */
export async function script(entry, { plugins = [], ...options } = {}) {
  const code = await bundle(entry, { format: "iife", plugins: [...plugins, supplied], ...options });
  // esbuild escapes </script, but <!-- also changes how HTML reads a script.
  return code.replaceAll("<!--", "<!\\x2d-");
}

/** Bundles a style sheet. @param {string} entry */
export const styles = (entry) => bundle(entry, {});

/** @param {string} entry @param {esbuild.BuildOptions} options */
async function bundle(entry, options) {
  const { outputFiles, metafile } = await esbuild.build({
    entryPoints: [resolve(root, entry)],
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    loader: { ".svg": "dataurl", ".png": "dataurl", ".woff2": "dataurl" },
    logLevel: "warning",
    ...options,
    absWorkingDir: root,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const [folder, name] = input.match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/) ?? [];
    if (folder) bundledPackages.set(name, resolve(root, folder));
  }
  return outputFiles[0].text;
}
