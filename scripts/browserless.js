// Prints the test files that start no browser, which is to say that nothing they import does.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import { root } from "./paths.js";

const tests = readdirSync(join(root, "test"))
  // package.test.js needs none either, but installs and builds the project twice.
  .filter((name) => name.endsWith(".test.js") && name !== "package.test.js")
  .map((name) => `test/${name}`);

/** An import() in a test is as a rule one that it has a page make. @type {esbuild.Plugin} */
const staticOnly = {
  name: "static imports only",
  setup(build) {
    build.onResolve({ filter: /./ }, ({ kind }) =>
      kind === "dynamic-import" ? { external: true } : undefined,
    );
  },
};

const { metafile } = await esbuild.build({
  absWorkingDir: root,
  entryPoints: tests,
  bundle: true,
  format: "esm",
  packages: "external",
  plugins: [staticOnly],
  outdir: "unwritten",
  write: false,
  metafile: true,
  logLevel: "error",
});

for (const { entryPoint, imports } of Object.values(metafile.outputs)) {
  if (entryPoint && !imports.some(({ path }) => path === "playwright-core")) console.log(entryPoint);
}
