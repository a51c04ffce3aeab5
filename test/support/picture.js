// Ways to look at the figure of a <spike-grid> in a test.

import { setTimeout as pause } from "node:timers/promises";
import { DEFAULT_VIEW } from "../../web/figure/view.js";
import { readLink } from "../../web/share/link.js";
import { openGrid } from "./grid.js";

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

/** Waits until no canvas has been drawn on for ten frames. */
export function stillness(page) {
  return page.evaluate(async () => {
    const canvas = CanvasRenderingContext2D.prototype;
    const { save } = canvas;
    let frames = 0;
    canvas.save = function () {
      frames = 0;
      save.call(this);
    };
    while (frames++ < 10) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    canvas.save = save;
  });
}

export class Picture {
  constructor(grid) {
    this.grid = grid;
    this.page = grid.page;
    this.node = grid.element.locator(".sg-figure-picture").first();
    this.canvas = this.node.locator("> canvas");
    this.card = this.node.getByRole("tooltip");
  }

  /** The view, as the page's address has it. */
  view = async () => (await readLink(new URL(this.page.url()).hash)).view ?? DEFAULT_VIEW;

  legend = () => this.grid.element.locator(".sg-figure-legend").first().locator("li").allTextContents();

  /** The exported SVG as a browser parses it: its texts, and its paths' attributes. */
  async svg() {
    const source = (await this.grid.save("Export figure as SVG")).bytes.toString();
    const parse = (text) => {
      const root = new DOMParser().parseFromString(text, "image/svg+xml");
      if (root.querySelector("parsererror")) throw new Error("The SVG is not well-formed.");
      const all = (tag) => [...root.querySelectorAll(tag)];
      const attributes = (node) => Object.fromEntries([...node.attributes].map((a) => [a.name, a.value]));
      return {
        texts: all("text").map((node) => node.textContent),
        paths: all("path").map(attributes),
        images: all("image").length,
      };
    };
    return { source, ...(await this.page.evaluate(parse, source)) };
  }

  /** The middle of a spike's handle, on the page. */
  async centre(number, handle = this.grid.handle(number)) {
    const { x, y, width, height } = await handle.boundingBox();
    return [x + width / 2, y + height / 2];
  }

  /** From the domain to the page, worked out from two of a 2D scene's handles. */
  async projection() {
    const { spikes } = await this.grid.scene();
    const [from, to] = [await this.centre(1), await this.centre(spikes.length)];
    const [a, b] = [spikes[0].position, spikes.at(-1).position];
    return (...point) => point.map((x, i) => from[i] + ((x - a[i]) * (to[i] - from[i])) / (b[i] - a[i]));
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
}

export const PHONE = { viewport: { width: 390, height: 640 }, hasTouch: true, isMobile: true };

/** Opens a link's parameters, and waits for the picture of the end, or of iteration `at`. */
export async function openPicture(t, link = {}, options = {}) {
  const text = ([name, value]) => [name, typeof value === "object" ? JSON.stringify(value) : value];
  const parameters = new URLSearchParams(
    Object.entries(link.scene ? link : { preset: "paper-2d", ...link }).map(text),
  );
  const { page, grid } = await openGrid(t, `#${parameters}`, options);
  await (link.at === undefined ? grid.solved() : grid.pausedAt(link.at));
  await grid.element.locator(".sg-figure-legend li").first().waitFor({ state: "attached" });
  // The legend's height settles the picture's, which takes a layout and a drawing more.
  await stillness(page);
  return { page, grid, picture: new Picture(grid) };
}
