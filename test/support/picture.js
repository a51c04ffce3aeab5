// A figure by itself, around the real solver, and ways to look at it in a test.

import { setTimeout as pause } from "node:timers/promises";
import { build } from "esbuild";
import { root } from "../../scripts/paths.js";
import { openPage, serveSite } from "./browser.js";

/** Repeats a check until it passes, and fails as it last did. Drawings follow their cause by a frame. */
export async function eventually(check) {
  for (const deadline = Date.now() + 30_000; ; await pause(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

async function bundle(entry) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    write: false,
  });
  return outputFiles[0].text;
}

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Figure</title>
<meta name="viewport" content="width=device-width"><link rel="stylesheet" href="figure.css">
<style>
  :root {
    color-scheme: light dark;
    --sg-surface: light-dark(#fff, #14161c); --sg-ink: light-dark(#1b1d27, #e9eaf0);
    --sg-muted: light-dark(#5c6072, #a3a8ba); --sg-line: light-dark(#e2e3ea, #2e3341);
    --sg-accent: light-dark(#4a46c9, #a5a8ff);
  }
  body { margin: 0; min-height: 200vh; background: var(--sg-surface); font-family: Inter, sans-serif; }
  #stage { height: calc(100vh - 16px); margin: 8px; transform-origin: 0 0; }
</style>
<main><h1 style="position: fixed; clip-path: inset(50%)">Figure</h1><div id="stage"></div></main>
<script src="figure-host.js"></script>`;

let bundles;

export class Picture {
  constructor(page) {
    this.page = page;
    this.node = page.locator(".sg-figure-picture");
    this.canvas = page.locator("canvas");
    this.card = page.getByRole("tooltip");
  }

  /** Runs `action(rig, argument)` in the page, before and after which the figure is at rest. */
  async run(action, argument) {
    const call = `await rig.settle(); const value = await (${action})(rig, argument); await rig.settle(); return value;`;
    return this.page.evaluate(`(async (argument) => { ${call} })(${JSON.stringify(argument)})`);
  }

  scene = () => this.run((rig) => rig.scene);
  view = () => this.run((rig) => rig.figure.view);
  show = (content) => this.run((rig, given) => rig.figure.show(given), content);
  configure = (options) => this.run((rig, given) => rig.figure.configure(given), options);
  legend = () => this.page.locator(".sg-figure-legend span:not(:has(*))").allTextContents();
  button = (name) => this.page.getByRole("button", { name, exact: true });
  handle = (number, name = "Spike") => this.page.getByLabel(new RegExp(`^${name} ${number},`));

  /** The exported SVG as a browser parses it: its texts with their places, and its paths' attributes. */
  svg() {
    return this.run(async (rig) => {
      const source = await (await rig.figure.toBlob("svg")).text();
      const root = new DOMParser().parseFromString(source, "image/svg+xml");
      if (root.querySelector("parsererror")) throw new Error("The SVG is not well-formed.");
      const svg = document.body.appendChild(root.documentElement);
      const all = (tag) => [...svg.querySelectorAll(tag)];
      const attributes = (node) => Object.fromEntries([...node.attributes].map((a) => [a.name, a.value]));
      const frame = svg.getBoundingClientRect();
      const boxes = all("text").map((node) => {
        const { x, y, width, height } = node.getBoundingClientRect();
        return { text: node.textContent, x: x - frame.x, y: y - frame.y, width, height };
      });
      svg.remove();
      const texts = boxes.map(({ text }) => text);
      return { source, boxes, texts, paths: all("path").map(attributes), images: all("image").length };
    });
  }

  /** The middle of an element, or of the handle with this number, on the page. */
  async centre(handle) {
    await this.run(() => {});
    const { x, y, width, height } = await (typeof handle === "number"
      ? this.handle(handle)
      : handle
    ).boundingBox();
    return [x + width / 2, y + height / 2];
  }

  /** From the domain to a 2D scene's first or second panel, worked out from two of its handles. */
  async projection(panel = 0) {
    const { spikes } = await this.scene();
    const handles = this.page.locator('[data-kind="truth"]').nth(panel).locator("> *");
    const [from, to] = [await this.centre(handles.first()), await this.centre(handles.last())];
    const [a, b] = [spikes[0].position, spikes.at(-1).position];
    return (...point) => point.map((x, i) => from[i] + ((x - a[i]) * (to[i] - from[i])) / (b[i] - a[i]));
  }

  /** Drags with the mouse from a handle by so many pixels. */
  async drag(handle, dx, dy, { release = true } = {}) {
    const [x, y] = await this.centre(handle);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + dx, y + dy, { steps: 3 });
    if (release) await this.page.mouse.up();
  }

  /** The canvas's red, green, blue and alpha at a point of the page. */
  colourAt([x, y]) {
    const read = (canvas, [x, y]) => {
      const box = canvas.getBoundingClientRect();
      const scale = canvas.width / box.width;
      return [...canvas.getContext("2d").getImageData((x - box.x) * scale, (y - box.y) * scale, 1, 1).data];
    };
    return this.canvas.evaluate(read, [x, y]);
  }

  /** Sends real touches: each step is the list of the fingers' places. */
  async touch(steps, end = "touchEnd") {
    const device = await this.page.context().newCDPSession(this.page);
    for (const [i, fingers] of steps.entries()) {
      const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
      await device.send("Input.dispatchTouchEvent", { type: i ? "touchMove" : "touchStart", touchPoints });
    }
    await device.send("Input.dispatchTouchEvent", { type: end, touchPoints: [] });
  }

  /** Puts a new figure in place of the last. test/figure-host.js takes these settings. */
  async open(settings) {
    const start = async (given) => {
      window.rig?.figure.dispose();
      window.solver ??= await (await import("./solver.js")).createSolver();
      await window.host(window.solver, given);
    };
    await this.page.evaluate(start, { scene: "paper-2d", ...settings });
    return this;
  }
}

export const PHONE = { viewport: { width: 390, height: 640 }, hasTouch: true, isMobile: true };

/** Opens a figure, at the end of its run or at iteration `at`. Options go to Playwright's newContext. */
export async function openPicture(t, settings = {}, options = {}) {
  bundles ??= Promise.all([bundle("test/figure-host.js"), bundle("web/figure/figure.css")]);
  const [script, style] = await bundles;
  const { url } = await serveSite(t, {
    files: { "figure.html": PAGE, "figure-host.js": script, "figure.css": style },
  });
  const defaults = { viewport: { width: 1000, height: 600 }, reducedMotion: "reduce" };
  const page = await openPage(t, `${url}figure.html`, { ...defaults, ...options });
  return { page, picture: await new Picture(page).open(settings) };
}
