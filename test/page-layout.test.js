import assert from "node:assert/strict";
import { test } from "node:test";
import { ENDLESS, openSolved } from "./support/grid.js";

const SIZES = [
  [1280, 720],
  [1040, 680],
  [800, 680],
  [844, 390],
  [360, 740],
];

/** Runs in the page: the controls, words and pictures that overlap, stick out of their part, or leave the screen. */
async function faultsOf(grid) {
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  const visible = (part) => part.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const isUnseen = (part) =>
    part && (getComputedStyle(part).clipPath !== "none" || isUnseen(part.parentElement));
  // Handles, and the buttons in the headings that the charts draw, lie on a canvas by design.
  const leaves = [
    ...grid.shadowRoot.querySelectorAll("button, select, input, summary, label, dt, dd, p, h2, th, canvas"),
  ]
    .filter((part) => part.matches("canvas") || !part.closest(".sg-figure-picture, .sg-charts-body, .sheet"))
    .filter((part) => visible(part) && !isUnseen(part));
  const name = (part) => part.ariaLabel || part.textContent.trim().slice(0, 30) || part.localName;
  const boxOf = (part) => {
    if (!part.matches("dt, dd, label, p, h2")) return part.getBoundingClientRect();
    const range = new Range();
    range.selectNodeContents(part);
    return range.getBoundingClientRect();
  };
  // What scrolls out of sight is neither clipped nor printed over what lies beyond.
  const scrollerOf = ({ parentElement: parent }) =>
    parent && (getComputedStyle(parent).overflowY === "auto" ? parent : scrollerOf(parent));
  const boxes = leaves.map((part) => ({ part, box: boxOf(part) })).filter(({ box }) => box.width > 1);
  const faults = [];
  for (const [i, { part, box }] of boxes.entries()) {
    const frame = part.closest(".picture, .charts, .pane, .stage, .side, .header, .trouble");
    const room = frame.getBoundingClientRect();
    const scroller = scrollerOf(part);
    const out = Math.max(
      room.left - box.left,
      box.right - room.right,
      frame.contains(scroller) ? 0 : box.bottom - room.bottom,
    );
    if (out > 2) faults.push(`“${name(part)}” sticks out of ${frame.className}`);
    for (const other of boxes.slice(0, i)) {
      if (other.part.contains(part) || scroller !== scrollerOf(other.part)) continue;
      const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
      const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
      const layered = part.matches("canvas") && other.part.parentElement === part.parentElement;
      if (across > 2 && down > 3 && !layered) faults.push(`“${name(part)}” overlaps “${name(other.part)}”`);
    }
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  return faults;
}

/** The faults at every size, each with where it was seen. */
async function faultsAtEverySize(page, grid, what) {
  const faults = [];
  for (const [width, height] of SIZES) {
    await page.setViewportSize({ width, height });
    const found = await grid.element.evaluate(faultsOf);
    faults.push(...found.map((fault) => `${what}, ${width}×${height}: ${fault}`));
  }
  return faults;
}

test("every preset runs to an end with its line, and nothing overprints at any size", async (t) => {
  const { page, grid } = await openSolved(t);
  const faults = [];
  for (const { id, title, notice, compare } of (await grid.catalog()).presets) {
    await grid.setting("preset").selectOption(id);
    const result = await grid.until(
      ({ scene, result }, name) => scene.name === name && result.status !== "running",
      title,
    );
    assert.ok(result.lowerBound <= result.objective, id);
    assert.equal(await grid.element.locator(".notice").textContent(), notice);
    assert.equal(await grid.element.locator(".pane").count(), compare ? 2 : 1, id);
    assert.ok(await grid.element.locator(".trouble").isHidden(), id);
    faults.push(...(await faultsAtEverySize(page, grid, id)));
  }
  assert.deepEqual(faults, []);
});

test("nor in a mode or a tab, beside an error, or while two panes show their progress", async (t) => {
  const { page, grid, url } = await openSolved(t);
  const faults = [];
  for (const mode of ["guess", "split", "phases"]) {
    await page.goto(`${url}#tab=hand&mode=${mode}`);
    await grid.element.locator(`[data-mode=${mode}]`).waitFor();
    faults.push(...(await faultsAtEverySize(page, grid, mode)));
  }
  for (const [tab, text] of [
    ["charts", "Errors are measured"],
    ["data", "Choose a file"],
    ["lesson", "Next"],
  ]) {
    await page.goto(`${url}#tab=${tab}`);
    await grid.element.locator(`[data-tab=${tab}] .side`).getByText(text).first().waitFor();
    faults.push(...(await faultsAtEverySize(page, grid, tab)));
  }
  await page.goto("about:blank");
  await page.goto(`${url}#compare={"selector":"second-order"}&scene=${JSON.stringify(ENDLESS)}`);
  await grid.text(/Solving: iteration/);
  faults.push(...(await faultsAtEverySize(page, grid, "solving")));
  await grid.button("Cancel").click();
  await page.setViewportSize({ width: 1280, height: 720 });
  await grid.assign("{");
  await grid.trouble();
  faults.push(...(await grid.element.evaluate(faultsOf)));
  assert.deepEqual(faults, []);
});

test("the check sees a box that is moved onto another", async (t) => {
  const { grid } = await openSolved(t);
  await grid.button("Step").evaluate((button) => Object.assign(button.style, { translate: "-20px" }));
  assert.deepEqual(await grid.element.evaluate(faultsOf), ["“Step” overlaps “Play”"]);
});
