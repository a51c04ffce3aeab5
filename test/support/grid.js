// Ways to work a <spike-grid> in a test. Every wait is for a condition, never for a time.

import { readFile } from "node:fs/promises";
import { openPage, serveSite } from "./browser.js";

/** The paper's optima. */
export const OPTIMUM_2D = 21.876206500628;
export const OPTIMUM_1D = 16.980479353875;

export const PAPER_1D = {
  samples: [20],
  kernel: { type: "gaussian", sigma: 0.1 },
  spikes: [
    { position: [1 / 3], weight: 8 },
    { position: [2 / 3], weight: -9 },
  ],
};

/** A run that goes on for far longer than any test. */
export const ENDLESS = {
  samples: [40, 40],
  kernel: { type: "gaussian", sigma: 0.2 },
  spikes: [{ position: [0.3, 0.6], weight: 8 }],
  selector: "first-order",
  precision: 30,
  limits: { cells: 30_000_000 },
};

export const near = (value, expected, tolerance = 1e-7) => Math.abs(value / expected - 1) <= tolerance;

/** A grid, with the page that it is in. */
export class Grid {
  constructor(page, selector = "spike-grid") {
    this.page = page;
    this.element = page.locator(selector);
  }

  scene = () => this.element.evaluate((grid) => grid.scene);
  result = () => this.element.evaluate((grid) => grid.result);
  button = (name) => this.element.getByRole("button", { name, exact: true });
  tab = (name) => this.element.getByRole("tab", { name });
  handle = (number) => this.element.getByLabel(new RegExp(`^Spike ${number}\\b`)).first();
  unfold = (title) => this.element.locator("summary", { hasText: title }).click();
  setting = (id) => this.element.locator(`.side [name="${id}"]`);
  text = (text) => this.element.getByText(text).first().waitFor();

  picture = () => this.element.locator(".sg-figure-picture").first();

  catalog() {
    return this.page.evaluate(async () => {
      const solver = await (await import("./solver.js")).createSolver();
      return solver.catalog().finally(() => solver.dispose());
    });
  }

  /** Waits until `holds({scene, result}, argument)`, which runs in the page, and gives the result. */
  async until(holds, argument) {
    const grid = await this.element.elementHandle();
    const check = `(${holds})({ scene: grid.scene, result: grid.result }, argument)`;
    const wait = new Function("[grid, argument]", `return grid.result && ${check} && grid.result`);
    return (await this.page.waitForFunction(wait, [grid, argument])).jsonValue();
  }

  /** Waits for a converged answer to a scene for which `holds(scene, argument)`. */
  solved(holds = () => true, argument = undefined) {
    return this.until(
      `({ scene, result }, a) => result.status === "converged" && (${holds})(scene, a)`,
      argument,
    );
  }

  /** Waits for a converged result for which `holds(result)`. */
  solvedWith(holds) {
    return this.until(`({ result }) => result.status === "converged" && (${holds})(result)`);
  }

  /** Waits until the readout shows this iteration, or none for −1. */
  async pausedAt(iteration) {
    await this.until(({ result }, rows) => result.history.length === rows, iteration + 1);
    await this.element
      .locator(".status", { hasText: iteration < 0 ? "Ready" : "Paused" })
      .first()
      .waitFor();
    return this.result();
  }

  async assign(scene) {
    await this.element.evaluate((grid, value) => {
      grid.scene = value;
    }, scene);
  }

  async type(id, text) {
    await this.setting(id).fill(text);
    await this.setting(id).press("Enter");
  }

  /** The text of the error on show, once there is one. */
  async trouble() {
    const alert = this.element.locator(".trouble").getByRole("alert");
    await alert.waitFor();
    return alert.textContent();
  }

  /** The readout of a pane, by label. */
  readout(pane = 0) {
    const pairs = (list) =>
      [...list.children].map((pair) => [...pair.children].map((part) => part.textContent.trim()));
    return this.element.locator(".readout").nth(pane).evaluate(pairs).then(Object.fromEntries);
  }

  /** Drags a spike's handle by so many pixels. */
  async drag(number, dx, dy, { steps = 12, release = true } = {}) {
    const { x, y, width, height } = await this.handle(number).boundingBox();
    const { mouse } = this.page;
    await mouse.move(x + width / 2, y + height / 2);
    await mouse.down();
    await mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps });
    if (release) await mouse.up();
  }

  /** Clicks an item of the File menu, and gives the file that it saves. */
  async save(item) {
    await this.element.locator(".menu > summary").click();
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(item).click()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  open(name, content) {
    const file = { name, mimeType: "application/json", buffer: Buffer.from(content) };
    return this.element.locator(".menu input[type=file]").setInputFiles(file);
  }
}

/** Opens the page on a laptop's screen. With reduced motion, the default here, nothing plays first. */
export async function openGrid(t, suffix = "", options = {}) {
  const { url } = await serveSite(t);
  const page = await openPage(t, url + suffix, {
    viewport: { width: 1280, height: 720 },
    reducedMotion: "reduce",
    ...options,
  });
  return { url, page, grid: new Grid(page) };
}

/** The same, once the first scene is solved and drawn. */
export async function openSolved(t, suffix, options) {
  const opened = await openGrid(t, suffix, options);
  await opened.grid.solved();
  await opened.grid.element.locator(".sg-figure-picture").first().waitFor();
  return opened;
}
