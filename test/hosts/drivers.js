// The browsers of a distribution, behind one interface: version, goto(url), evaluate(function, argument),
// stroke(points), which presses the mouse at the first point and lets go at the last, and screenshot().

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";

const size = { width: 1280, height: 800 };

function findProgram(debianPackage, ...names) {
  const paths = names.flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const path = paths.find((path) => existsSync(path));
  if (!path) throw new Error(`${names[0]} is not on the PATH. Debian has it in ${debianPackage}.`);
  return path;
}

/** Playwright drives only its own builds of these two. */
export async function openFirefox(t) {
  const executablePath = findProgram("firefox-esr", "firefox", "firefox-esr");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: size });
  t.after(() => browser.close());
  const page = await browser.newPage();
  return {
    version: (await browser.version()).replace(/.*\//, ""),
    goto: (url) => page.goto(url),
    evaluate: (task, argument) => page.evaluate(task, argument),
    async stroke([first, ...rest]) {
      await page.mouse.move(...first);
      await page.mouse.down();
      for (const point of rest) await page.mouse.move(...point);
      await page.mouse.up();
    },
    screenshot: () => page.screenshot(),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function openWebKit(t) {
  const port = await freePort();
  const driver = spawn(findProgram("webkit2gtk-driver", "WebKitWebDriver"), [`--port=${port}`], {
    stdio: "ignore",
  });
  let base = `http://127.0.0.1:${port}`;
  async function send(method, path, body) {
    const response = await fetch(base + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  t.after(() => send("DELETE", "").finally(() => driver.kill()));

  for (let tries = 0; tries < 100 && !(await send("GET", "/status").catch(() => null)); tries++)
    await sleep(100);
  const { sessionId, capabilities } = await send("POST", "/session", { capabilities: {} });
  base += `/session/${sessionId}`;
  await send("POST", "/window/rect", size);
  return {
    version: capabilities.browserVersion,
    goto: (url) => send("POST", "/url", { url }),
    evaluate: (task, argument = null) =>
      send("POST", "/execute/sync", { script: `return (${task})(arguments[0])`, args: [argument] }),
    stroke(points) {
      const [first, ...rest] = points.map(([x, y]) => ({ type: "pointerMove", x, y, duration: 20 }));
      const actions = [first, { type: "pointerDown", button: 0 }, ...rest, { type: "pointerUp", button: 0 }];
      return send("POST", "/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
    },
    screenshot: async () => Buffer.from(await send("GET", "/screenshot"), "base64"),
  };
}
