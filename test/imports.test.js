import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root } from "../scripts/paths.js";

const LAYERS = ["element", "panels", "figure", "state", "solver", "ui"];

test("the linter lets each folder of web/ import those below it alone, and in no circle", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "spikegrid-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const files = { "web/ui/a.js": 'import "./b.js";', "web/ui/b.js": 'import "./a.js";' };
  const expected = ["web/ui/a.js", "web/ui/b.js"];
  for (const [i, from] of LAYERS.entries()) {
    for (const [j, to] of LAYERS.entries()) {
      files[`web/${from}/deep/${to}.js`] = `import "../../${to}/leaf.js";`;
      if (j < i) expected.push(`web/${from}/deep/${to}.js`);
    }
  }
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), `${text}\n`);
  }
  for (const name of ["biome.json", ".gitignore"]) cpSync(join(root, name), join(folder, name));
  const biome = join(root, "node_modules/@biomejs/biome/bin/biome");
  const { stdout } = spawnSync(process.execPath, [biome, "lint", "--reporter=github", "web"], {
    cwd: folder,
    encoding: "utf8",
  });
  const blamed = [...stdout.matchAll(/(?:noRestrictedImports|noImportCycles),file=[^,]*?(web\/[^,]+)/g)].map(
    (match) => match[1],
  );
  assert.deepEqual(blamed.sort(), expected.sort());
});
