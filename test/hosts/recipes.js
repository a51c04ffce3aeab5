// The recipes of docs/courses.md, and what must hold wherever one puts the element.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/paths.js";
import { assertNear } from "../support/expect.js";

const sections = readFileSync(join(root, "docs/courses.md"), "utf8").split(/^## /m);

/** The blocks of code under a heading. */
export function recipe(heading) {
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^(`{3,})\w+\n(.*?)^\1$/gms)].map(([, , code]) => code);
}

/** Waits for the answer to the paper's 1D example, and returns the element. */
export async function solvedIn(frame) {
  const objective = await frame
    .locator("spike-grid[status=converged]")
    .evaluate((grid) => grid.result.objective);
  assertNear(objective, 16.980479353875, 1e-9, "the objective");
  return frame.locator("spike-grid");
}

/** Types 0.2 into the field of λ, key by key, and waits for the scene to have it. */
export async function typeLambda(page, grid) {
  const field = grid.getByRole("textbox", { name: /λ/ }).or(grid.getByRole("spinbutton", { name: /λ/ }));
  await field.click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("0.2");
  assert.equal(await field.inputValue(), "0.2");
  await page.keyboard.press("Enter");
  await page.waitForFunction((grid) => grid.scene.lambda === 0.2, await grid.elementHandle());
}

export const firstHandle = (grid) => grid.getByLabel(/^Spike 1\b/).first();

/** Waits for the first source to be well to the right of the example's 1/3. */
export async function movedRight(page, grid, by) {
  const moved = ([grid, by]) => grid.scene.spikes[0].position[0] > 1 / 3 + by;
  await page.waitForFunction(moved, [await grid.elementHandle(), by]);
}

/** Opens the built-in lesson and then one with a formula, whose parts load only now. */
export async function assertTeaches(frame) {
  const grid = frame.locator("spike-grid");
  const { steps } = JSON.parse(readFileSync(join(root, "lessons/tour.json"), "utf8"));
  await grid.getByRole("tab", { name: "Lesson" }).click();
  await grid.getByText(steps[0].title).locator("visible=true").first().waitFor();
  await grid.evaluate((grid) => {
    grid.lesson = {
      version: 1,
      title: "One",
      steps: [{ title: "Sum", text: "$x^{42}$", preset: "paper-1d" }],
    };
  });
  await grid.locator("math msup", { hasText: "42" }).waitFor();
}
