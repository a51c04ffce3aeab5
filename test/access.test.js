import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { openSolved } from "./support/grid.js";

async function assertAccessible(page, view) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  assert.deepEqual(found, [], view);
}

const focused = (page) =>
  page.evaluate(() => {
    const part = document.activeElement.shadowRoot?.activeElement ?? document.activeElement;
    return part.getAttribute("aria-label") ?? part.labels?.[0]?.textContent ?? part.textContent;
  });

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 1280],
  ["dark", 390],
]) {
  test(`axe finds nothing in any view: ${colorScheme}, ${width} px`, async (t) => {
    const { page, grid } = await openSolved(t, "", { colorScheme, viewport: { width, height: 720 } });
    await assertAccessible(page, "the first view");

    for (const title of ["True sources", "Measurement", "Problem", "Does the theorem"])
      await grid.unfold(title);
    await grid.type("sigma", "0");
    await grid.trouble();
    await assertAccessible(page, "every setting, and an error");

    await grid.button("Dismiss").click();
    await grid.element.locator(".menu > summary").click();
    await assertAccessible(page, "the File menu");
    await grid.button("Share").click();
    await grid.element.getByRole("dialog").waitFor();
    await assertAccessible(page, "the share dialog");
    await page.keyboard.press("Escape");

    await grid.button("Compare").click();
    await grid.element.getByRole("tabpanel").getByText("Second order").first().waitFor();
    await assertAccessible(page, "two panes and the charts");

    await grid.button("Fill the stage").click();
    await assertAccessible(page, "the charts on the stage");

    await grid.tab("By hand").click();
    for (const mode of ["guess", "split", "phases"]) {
      await grid.element.locator(`[name=mode][value=${mode}]`).check();
      await grid.element.locator(`[data-mode=${mode}]`).waitFor();
      await assertAccessible(page, `by hand: ${mode}`);
    }
    if (width < 560) return;
    await grid.button("Present").click();
    await assertAccessible(page, "presenting");
  });
}

test("Tab reaches the header, the spikes, the playback and the settings, in that order", async (t) => {
  const { page } = await openSolved(t);
  const names = [];
  while (names.at(-1) !== "Problem and solver" && names.length < 100) {
    await page.keyboard.press("Tab");
    names.push(await focused(page));
  }
  const expected = [
    "Undo",
    "Compare",
    "File",
    "Share",
    "Spike 1",
    "Spike 3",
    "Reset",
    "Play",
    "Timeline",
    "Explore",
    "Example",
    "Penalty",
    "Zoom to source 1",
    "Problem and solver",
  ];
  const places = expected.map((start) => names.findIndex((name) => name.startsWith(start)));
  assert.ok(
    places.every((place, i) => place > (places[i - 1] ?? -1)),
    names.join(" | "),
  );
});

test("tabs, the menu and the dialog work by keyboard and give the focus back", async (t) => {
  const { page, grid } = await openSolved(t);
  await grid.tab("Explore").press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await grid.element.getByRole("tabpanel", { name: "Charts" }).waitFor();

  await grid.element.locator(".menu > summary").press("Enter");
  await page.keyboard.press("Tab");
  assert.equal(await focused(page), "Open a scene…");
  await page.keyboard.press("Escape");
  assert.equal(await focused(page), "File");

  await grid.button("Share").press("Enter");
  await grid.element.getByRole("dialog", { name: "Share" }).waitFor();
  await page.keyboard.press("Escape");
  assert.equal(await focused(page), "Share");

  await grid.button("Reset").press("Enter");
  await grid.pausedAt(-1);
  await grid.button("Run to the end").press("Enter");
  await grid.solved();
  assert.equal(await focused(page), "Run to the end", "a button that is used up keeps the focus");
});

test("results are announced once they rest", async (t) => {
  const { grid } = await openSolved(t);
  const spoken = (text) =>
    grid.element.getByRole("status").filter({ hasText: text }).waitFor({ state: "attached" });
  await spoken(/^Converged at iteration \d+: 3 sources on \d+ vertices, cost 21\.8762, certified gap/);
  await grid.handle(1).press("ArrowRight");
  await grid.solved((scene) => scene.spikes[0].position[0] > 1 / 3);
  await grid.button("Reset").click();
  await spoken("Ready, before the first iteration.");
  await grid.button("Step").click();
  await spoken(/^Paused at iteration 0/);
});
