// Figure, readout, charts and files tell of one state.

import assert from "node:assert/strict";
import { test } from "node:test";
import { formatPower } from "../web/ui/format.js";
import { near, OPTIMUM_1D, OPTIMUM_2D, openGrid, openSolved, PAPER_1D } from "./support/grid.js";

const rowGap = ({ objective, lowerBound }) => objective - lowerBound;

test("the polish is a step of its own, in the readout, the files and the link", async (t) => {
  const { page, grid } = await openSolved(t);
  const polished = await grid.result();
  const last = polished.history.at(-1);
  const timeline = grid.element.getByRole("slider", { name: "Timeline" });
  assert.equal(await timeline.getAttribute("aria-valuetext"), "Polish");
  const open = () =>
    grid.element.locator(".bracket").evaluate((b) => Number(b.style.getPropertyValue("--open")));
  const closed = await open();

  await timeline.press("ArrowLeft");
  const held = await grid.solvedWith((result) => result.spikes.length > 3);
  assert.ok(near(held.gap, rowGap(last), 1e-6) && held.gap > 100 * polished.gap);
  const readout = await grid.readout();
  assert.deepEqual(
    [readout.Iteration, readout["Certified gap"]],
    [String(last.iteration), formatPower(held.gap)],
  );
  assert.ok((await open()) > closed, "the bracket is wider");
  assert.deepEqual(JSON.parse((await grid.save("Export sources as JSON")).bytes), held);

  await page.waitForURL(new RegExp(`at=${last.iteration}`));
  await page.reload();
  assert.deepEqual(await grid.solved(), held);
  await grid.button("Step").click();
  assert.deepEqual(await grid.solvedWith((result) => result.spikes.length === 3), polished);
});

test("the readout catches up with the figure while a source is held", async (t) => {
  const { page, grid } = await openSolved(t);
  await grid.element
    .getByLabel(/^Spike 1\b/)
    .first()
    .hover();
  await page.mouse.down();
  await page.mouse.move(300, 400, { steps: 8 });
  const { gap } = await grid.solved((scene) => scene.spikes[0].position[0] > 0.5);
  await grid.element.locator(".readout-gap", { hasText: formatPower(gap) }).waitFor();
  await grid.element.locator(".readout-cost", { hasNotText: "21.876" }).waitFor();
});

test("a memory limit is named, beside the floor that was proven", async (t) => {
  const scene = { samples: [15, 15], kernel: { sigma: 0.13 }, spikes: [{ position: [0.3, 0.3], weight: 9 }] };
  const link = encodeURIComponent(JSON.stringify({ ...scene, method: "uniform", limits: { megabytes: 2 } }));
  const { grid } = await openGrid(t, `#scene=${link}`);
  const { lowerBound } = await grid.until(({ result }) => result.status === "memory-limit");
  assert.ok(lowerBound > 0);
  assert.match((await grid.readout()).Status, /memory/i);
});

test("a comparison stops before the polish, and takes it when asked", async (t) => {
  const { page, grid } = await openGrid(t, "#preset=frank-wolfe");
  const held = await grid.until(({ result }) => result.status !== "running");
  assert.ok(near(held.gap, rowGap(held.history.at(-1)), 1e-6));
  await grid.text("Stopped before the polish");
  for (const pane of [0, 1]) assert.match((await grid.readout(pane)).Iteration, /^\d+$/);

  await grid.button("Polish").click();
  await page.waitForURL(/at=polish/);
  await page.reload();
  await grid.until(({ result }) => result.spikes.length === 3);
  for (const pane of [0, 1]) assert.match((await grid.readout(pane)).Iteration, /polish/);
});

test("a method that stops beside a wide gap is not called converged", async (t) => {
  const { grid } = await openSolved(t, "#preset=few-starts");
  assert.ok((await grid.result()).gap > 1000);
  assert.deepEqual(
    [(await grid.readout(0)).Status, (await grid.readout(1)).Status],
    ["Stopped short", "Converged"],
  );
  await grid.text("the gap is wide");
});

test("Back goes to the previous example, as it was left", async (t) => {
  const { page, grid } = await openSolved(t);
  await grid.setting("preset").selectOption("paper-1d");
  await page.waitForURL(/preset=paper-1d/);
  await grid.type("lambda", "2");
  await page.waitForURL(/edited=1/);
  await grid.setting("preset").selectOption("edge");
  await page.waitForURL(/preset=edge/);

  await page.goBack();
  await grid.solved((scene) => scene.samples.length === 1 && scene.lambda === 2);
  await page.goBack();
  assert.ok(near((await grid.solved((scene) => scene.samples.length === 2)).objective, OPTIMUM_2D));
  await page.goForward();
  await grid.solved((scene) => scene.lambda === 2);
});

test("a caption lasts as long as it is about the scene", async (t) => {
  const { grid } = await openSolved(t);
  const notice = () => grid.element.locator(".notice").textContent();
  await grid.type("lambda", "2");
  await grid.solved((scene) => scene.lambda === 2);
  assert.match(await notice(), /three sources/);
  await grid.unfold("Measurement");
  await grid.setting("dimension").selectOption("1");
  await grid.solved((scene) => scene.samples.length === 1);
  assert.equal(await notice(), "");
  assert.equal(await grid.setting("preset").locator(":checked").textContent(), "Your scene");
});

test("a link from Share keeps the locks of the page that it came from", async (t) => {
  const { page, grid } = await openSolved(t, "?lock=lambda&hide=charts#preset=paper-1d");
  await grid.button("Share").click();
  const link = await grid.element.getByLabel("Link", { exact: true }).inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  assert.ok(near((await grid.solved()).objective, OPTIMUM_1D));
  assert.ok(await grid.setting("lambda").isDisabled());
  assert.ok(await grid.tab("Charts").isHidden());
});

test("an invalid navigator.language leaves the page working, charts included", async (t) => {
  const { page, grid } = await openGrid(t);
  await page.addInitScript(() => Object.defineProperty(navigator, "language", { value: "en-US@posix" }));
  await page.reload();
  await grid.solved();
  await grid.tab("Charts").click();
  await grid.text("Errors are measured");
});

test("every control explains itself, to a finger or a key as to a pointer", async (t) => {
  const { grid } = await openSolved(t);
  await grid.assign(PAPER_1D);
  await grid.solved((scene) => scene.samples.length === 1);
  const mute = await grid.element
    .locator(
      ":is(.header, .transport, .explore, .tabs) :is(button, select, input):not([hidden], .sheet *, td input)",
    )
    .evaluateAll((all) =>
      all.filter((control) => !control.closest("[title]")).map((control) => control.outerHTML),
    );
  assert.deepEqual(mute, []);
  await grid.setting("lambda").focus();
  await grid.element.locator(".commentary", { hasText: "The price of a unit of weight" }).waitFor();
  await grid.button("Explain the settings").click();
  assert.ok(await grid.element.locator(".side").getByText("The kernel's width").isVisible());
});
