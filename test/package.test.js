// The npm package and the Go module, as a user outside the checkout gets them. The
// programs are the examples of docs/api.md, so that those cannot go stale.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../scripts/paths.js";
import { scratchFolder } from "./support/scratch.js";

/** Runs a command to its end, and returns what it printed. */
function run(cwd, command, ...args) {
  // The package must build into its own dist/.
  const env = { ...process.env, SPIKEGRID_DIST: undefined };
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe", timeout: 600_000 });
}

/** The first block of code in that language. */
function example(language) {
  return readFileSync(join(root, "docs/api.md"), "utf8").match(
    new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``),
  )[1];
}

/** A repository of the files as they are now, committed or not. */
function snapshot(t) {
  const folder = scratchFolder(t);
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  run(folder, "git", "init");
  run(folder, "git", "add", ".");
  const settings = ["user.name=Test", "user.email=test@example.org", "commit.gpgsign=false"];
  run(folder, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Snapshot");
  return folder;
}

function assertUsable(t, source) {
  const app = scratchFolder(t);
  writeFileSync(join(app, "package.json"), '{"type": "module"}');
  run(app, "npm", "install", "--prefer-offline", "--no-audit", source);
  writeFileSync(join(app, "main.js"), example("js"));
  assert.match(run(app, process.execPath, "main.js"), /^converged 21\.8762065/);

  writeFileSync(
    join(app, "idle.js"),
    'await (await import("spikegrid")).createSolver(); console.log("idle");',
  );
  assert.equal(run(app, process.execPath, "idle.js"), "idle\n", "an idle solver lets Node exit");

  const check = (code) => {
    writeFileSync(join(app, "main.ts"), code);
    const tsc = [
      join(root, "node_modules/typescript/bin/tsc"),
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
    ];
    return spawnSync(process.execPath, [...tsc, "main.ts"], { cwd: app, encoding: "utf8" }).stdout;
  };
  assert.equal(check(`${example("js")}\nexport const typed: import("spikegrid").Result = result;`), "");
  assert.match(check(`${example("js")}\nresult.gap.length;`), /'length' does not exist on type 'number'/);
}

test("installed from npm pack, the package solves the paper's example and has types", (t) => {
  const folder = snapshot(t);
  run(folder, "npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit");
  const tarball = run(folder, "npm", "pack", "--silent").trim();
  assertUsable(t, join(folder, tarball));
});

test("installed from a git URL, it does the same", (t) => {
  assertUsable(t, `git+${pathToFileURL(snapshot(t))}`);
});

test("a Go program outside the checkout solves the paper's example", (t) => {
  const app = scratchFolder(t);
  writeFileSync(join(app, "main.go"), example("go"));
  run(app, "go", "mod", "init", "example.org/app");
  run(
    app,
    "go",
    "mod",
    "edit",
    "-require=example.org/spikegrid@v0.0.0",
    `-replace=example.org/spikegrid=${root}`,
  );
  run(app, "go", "mod", "tidy");
  assert.match(run(app, "go", "run", "."), /^converged 21\.8762065/);
});
