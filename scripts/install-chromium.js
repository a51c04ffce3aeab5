// Installs Chromium where there is none: Debian's package if that can be had, else Playwright's download.

import { spawnSync } from "node:child_process";
import { findChromium } from "./chromium.js";

/** @param {string[]} words @returns {boolean} Whether it succeeded. */
function run(...words) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync(words[0], words.slice(1), { stdio: "inherit", env }).status === 0;
}

if (!findChromium() && process.getuid?.() === 0 && run("apt-get", "update")) {
  run("apt-get", "install", "-y", "--no-install-recommends", "chromium", "fonts-dejavu-core");
}
if (!findChromium()) run("npx", "playwright-core", "install", "--no-shell", "chromium");
if (!findChromium()) {
  console.error("Chromium could not be installed. Install it yourself, or set CHROMIUM to its path.");
  process.exitCode = 1;
}
