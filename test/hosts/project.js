// A user's project outside the checkout, with the packed package and the hosts of ./package.json.

import { execFileSync, spawn } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { dist, root } from "../../scripts/paths.js";
import { scratchFolder } from "../support/scratch.js";

/** Where `make test` installs the hosts. */
export const hosts = join(root, "test/hosts/node_modules");

const packing = mkdtempSync(join(tmpdir(), "spikegrid-"));
after(() => rmSync(packing, { recursive: true, force: true }));
let tarball;

/** Packs the build under test. Without the package's scripts, npm does not build it again. */
function pack() {
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  writeFileSync(join(packing, "package.json"), JSON.stringify(manifest));
  cpSync(dist, join(packing, "dist"), { recursive: true });
  return join(packing, execFileSync("npm", ["pack", "--silent"], { cwd: packing, encoding: "utf8" }).trim());
}

/** Returns the folder of a project with these files, by name, and these of the hosts' packages. */
export function createProject(t, files, packages = []) {
  const folder = scratchFolder(t);
  const installed = join(folder, "node_modules/spikegrid");
  mkdirSync(installed, { recursive: true });
  tarball ??= pack();
  execFileSync("tar", ["-xzf", tarball, "-C", installed, "--strip-components=1"]);
  for (const name of packages) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(join(hosts, name), join(folder, "node_modules", name));
  }
  for (const [name, text] of Object.entries({ "package.json": '{"type": "module"}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Runs Node in a folder, and returns what it printed. */
export const runNode = (cwd, ...args) =>
  execFileSync(process.execPath, args, { cwd, encoding: "utf8", stdio: "pipe", timeout: 300_000 });

/** Starts a program that serves on loopback until the test ends, and returns the address that it prints. */
export function startServer(t, program, args, options) {
  const server = spawn(program, args, options);
  t.after(() => server.kill());
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (text) => {
      log += text;
      const [url] = stripVTControlCharacters(log).match(/http:\/\/127\.0\.0\.1:\d+\/\S*(?=\s)/) ?? [];
      if (url) resolve(url);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("error", reject);
    server.on("exit", () => reject(new Error(`${program} ended: ${log}`)));
  });
}
