// Ways to work a lesson in a test.

import { readFileSync } from "node:fs";
import { openPage, serveSite } from "./support/browser.js";
import { Grid } from "./support/grid.js";

export const PHONE = { viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true };

export const fileOf = (name) => JSON.parse(readFileSync(new URL(`../lessons/${name}.json`, import.meta.url)));

export class Pupil extends Grid {
  panel = this.element.locator(".lesson");

  /** Waits until a step's text is on show. */
  async at(title) {
    await this.panel.getByRole("heading", { name: title, exact: true }).waitFor();
    await this.panel.locator(".prose").first().waitFor({ state: "attached" });
  }

  async goTo(lesson, number) {
    await this.panel.locator("[name=step]").selectOption({ index: number - 1 });
    await this.at(lesson.steps[number - 1].title);
  }

  give(lesson) {
    return this.element.evaluate((grid, value) => {
      grid.lesson = value;
    }, lesson);
  }

  /** Gives a lesson that must be refused, and returns the error event's detail. */
  refusal(lesson) {
    return this.element.evaluate(
      (grid, value) =>
        new Promise((resolve, reject) => {
          setTimeout(() => reject(new Error(`not refused: ${JSON.stringify(value).slice(-200)}`)), 30_000);
          grid.addEventListener("error", ({ detail }) => resolve(detail), { once: true });
          grid.lesson = value;
        }),
      lesson,
    );
  }

  /** Waits until what has changed is drawn. */
  drawn = () =>
    this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

  isMet = async () => (await this.panel.locator(".task[data-met]").count()) > 0;
  met = () => this.panel.getByRole("heading", { name: "Goal met" }).waitFor();
}

/** Opens the page, or one of `files`, with reduced motion. `headers` go to the server too. */
export async function openLesson(t, suffix, { files, headers, ...options } = {}) {
  const { url } = await serveSite(t, { files, headers });
  const page = await openPage(t, url + suffix, { reducedMotion: "reduce", ...options });
  return { url, page, pupil: new Pupil(page) };
}
