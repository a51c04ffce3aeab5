import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage, serveSite } from "./support/browser.js";
import { Grid, near, OPTIMUM_1D, OPTIMUM_2D, openSolved, PAPER_1D } from "./support/grid.js";

const SCRIPT = '<script src="embed.js"></script>';
const TALL = '<div style="height: 3000px"></div>';

/** Opens someone else's page, with this body. */
async function openHost(t, body, options) {
  const files = { "host.html": `<!doctype html><meta charset="utf-8"><title>A course</title><body>${body}` };
  const { url } = await serveSite(t, { files });
  const page = await openPage(t, `${url}host.html`, { reducedMotion: "reduce", ...options });
  return { page, grid: new Grid(page) };
}

test("the scene can be read and written, and the result, the status and the events follow", async (t) => {
  const { grid } = await openHost(t, `${SCRIPT}<spike-grid></spike-grid>`);
  assert.ok(near((await grid.solved()).objective, OPTIMUM_2D));
  const seen = await grid.element.evaluate(async (element, scene) => {
    const changed = new Promise((resolve) => element.addEventListener("change", resolve));
    element.scene = scene;
    scene.samples[0] = 5;
    const atOnce = [element.getAttribute("status"), element.result.status, element.scene.samples];
    await changed;
    return {
      atOnce,
      after: [element.getAttribute("status"), element.scene.selector],
      result: element.result,
    };
  }, PAPER_1D);
  assert.deepEqual(seen.atOnce, ["running", "running", [20]]);
  assert.deepEqual(seen.after, ["converged", "taylor"]);
  assert.ok(near(seen.result.objective, OPTIMUM_1D));
  assert.deepEqual(Object.keys(seen.result), [
    "version",
    "status",
    "spikes",
    "objective",
    "lowerBound",
    "gap",
    "history",
  ]);
});

test("a bad scene fires an error that names the field, and the last good one stays", async (t) => {
  const { grid } = await openHost(t, `${SCRIPT}<spike-grid preset="paper-1d"></spike-grid>`);
  const before = await grid.solved();
  const cases = [
    [{ ...PAPER_1D, lambda: Number.NaN }, /^lambda/],
    [{ ...PAPER_1D, spikes: "none" }, /^spikes/],
    [{}, /^samples/],
    [null, /object/],
    [7, /object/],
    ["{", /JSON/],
  ];
  for (const [scene, reason] of cases) {
    const { message } = await grid.element.evaluate(
      (element, value) =>
        new Promise((resolve) => {
          element.addEventListener("error", (event) => resolve(event.detail));
          element.scene = value;
        }),
      scene,
    );
    assert.match(message, reason);
    assert.deepEqual(await grid.solved((scene) => scene.lambda === 1), before);
  }
});

test("a scene set before the script has loaded is used", async (t) => {
  const early = `<script>document.querySelector("spike-grid").scene = ${JSON.stringify(PAPER_1D)}</script>`;
  const { grid } = await openHost(t, `<spike-grid></spike-grid>${early}${SCRIPT}${SCRIPT}`);
  assert.ok(near((await grid.solved()).objective, OPTIMUM_1D));
  await grid.assign({ ...PAPER_1D, lambda: 2 });
  assert.ok((await grid.solved((scene) => scene.lambda === 2)).objective > OPTIMUM_1D + 1);
});

test("a bad first scene shows why, over the default", async (t) => {
  const { grid } = await openHost(
    t,
    `${SCRIPT}<spike-grid scene='{"samples": [0], "kernel": {"sigma": 1}}'></spike-grid>`,
  );
  assert.match(await grid.trouble(), /^samples/);
  assert.ok(near((await grid.solved()).objective, OPTIMUM_2D));
});

test("several elements keep apart, and each starts when it is scrolled into view", async (t) => {
  const second = `<spike-grid id="b" scene='${JSON.stringify(PAPER_1D)}' start="paused"></spike-grid>`;
  const { page } = await openHost(t, `${SCRIPT}<spike-grid id="a"></spike-grid>${TALL}${second}`);
  const [a, b] = [new Grid(page, "#a"), new Grid(page, "#b")];
  const first = await a.solved();
  assert.equal(page.workers().length, 1);
  assert.equal(await b.element.getAttribute("status"), null);

  await b.element.scrollIntoViewIfNeeded();
  await b.pausedAt(-1);
  await b.button("Run to the end").click();
  assert.ok(near((await b.solved()).objective, OPTIMUM_1D));
  assert.deepEqual(await a.result(), first);
});

test("styles pass neither in nor out", async (t) => {
  const loud =
    "<style>* { color: red; font: 40px serif; text-transform: uppercase; letter-spacing: 5px } button { display: none }</style>";
  const { page, grid } = await openHost(
    t,
    `${loud}${SCRIPT}<p class="hint">Text</p><spike-grid></spike-grid>`,
  );
  await grid.solved();
  const look = (part) => {
    const { color, fontSize, textTransform, letterSpacing } = getComputedStyle(part);
    return [color, fontSize, textTransform, letterSpacing];
  };
  assert.deepEqual(await grid.button("Share").evaluate(look), ["rgb(27, 29, 39)", "13px", "none", "normal"]);
  assert.deepEqual(await page.locator("body > .hint").evaluate(look), [
    "rgb(255, 0, 0)",
    "40px",
    "uppercase",
    "5px",
  ]);
});

test("removal ends the workers, and the element works again when put back", async (t) => {
  const { page, grid } = await openHost(t, `${SCRIPT}<spike-grid></spike-grid>`);
  await grid.solved();
  await grid.type("lambda", "2");
  await grid.button("Compare").click();
  await grid.text("Errors are measured against the optimum");
  const before = await grid.solved((scene) => scene.lambda === 2);
  assert.equal(page.workers().length, 3);

  const closed = page.workers().map((worker) => new Promise((resolve) => worker.on("close", resolve)));
  const element = await grid.element.elementHandle();
  await element.evaluate((removed) => removed.remove());
  await Promise.all(closed);
  await element.evaluate((removed) => document.body.append(removed));
  await grid.button("Reset").click();
  await grid.pausedAt(-1);
  await grid.button("Run to the end").click();
  assert.deepEqual(await grid.solved(), before);
  assert.equal(await grid.element.locator(".pane").count(), 2);
});

test("an element leaves the host's focus, scroll, address and shortcuts alone", async (t) => {
  const body = `${SCRIPT}<input autofocus><div style="height: 500px"></div><spike-grid></spike-grid>${TALL}`;
  const { page, grid } = await openHost(t, body, { reducedMotion: "no-preference" });
  const address = page.url();
  await grid.solved();
  await grid.element.evaluate((element, scene) => {
    element.scene = scene;
    return new Promise((resolve) => element.addEventListener("linkchange", () => resolve()));
  }, PAPER_1D);
  await page.keyboard.press("Control+z");
  assert.deepEqual(await page.evaluate(() => [document.activeElement.tagName, scrollY, history.length]), [
    "INPUT",
    0,
    2,
  ]);
  assert.equal(page.url(), address);
  assert.deepEqual((await grid.scene()).samples, [20]);
});

test("hide and lock take parts and single settings, and a wrong name is reported", async (t) => {
  const { grid } = await openHost(
    t,
    `${SCRIPT}<spike-grid hide="header noise,charts" lock="lambda spikes" theme="dark"></spike-grid>`,
  );
  await grid.solved();
  for (const gone of [grid.button("Share"), grid.setting("noise"), grid.tab("Charts"), grid.tab("Lesson")])
    assert.ok(await gone.isHidden());
  for (const id of ["lambda", "preset"]) assert.ok(await grid.setting(id).isDisabled());
  assert.ok(await grid.setting("sigma").isEnabled());

  await grid.element.evaluate((element) => element.setAttribute("hide", "panel knobs"));
  assert.match(await grid.trouble(), /hide: “knobs” is not one of/);
  assert.ok(await grid.tab("Explore").isHidden());
  assert.ok(await grid.button("Share").isVisible());
});

test("the dialog's snippets embed the scene with the chosen parts hidden and locked", async (t) => {
  const { grid: author } = await openSolved(t, "#preset=paper-1d");
  await author.type("lambda", "4");
  const expected = await author.solved((scene) => scene.lambda === 4);
  await author.button("Share").click();
  await author.element.getByRole("group", { name: "Hide" }).getByLabel("Playback").check();
  await author.element.getByRole("group", { name: "Lock" }).getByLabel("Settings").check();
  const snippet = (name) => author.element.getByLabel(name, { exact: true }).inputValue();

  for (const name of ["Iframe", "Element"]) {
    // The author's server sends no CORS header, so the element's first try at the WebAssembly fails.
    const { page } = await openHost(t, await snippet(name), { allow: [/spikegrid\.wasm/] });
    const grid = new Grid(name === "Iframe" ? page.frames()[1] : page);
    assert.deepEqual(await grid.solved(), expected);
    assert.ok(await grid.button("Step").isHidden());
    assert.ok(await grid.setting("lambda").isDisabled());
  }
});

test("a drag that is released outside the frame ends", async (t) => {
  const { url } = await serveSite(t);
  const { page } = await openHost(t, `<iframe src="${url}?hide=panel" width="780" height="600"></iframe>`);
  const grid = new Grid(page.frames()[1]);
  await grid.solved();
  const { x, y, width, height } = await grid.handle(3).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(1100, y, { steps: 8 });
  await page.mouse.up();
  await grid.element.locator("[aria-label=Undo]:not([aria-disabled])").waitFor();
  const { spikes } = await grid.scene();
  await page.mouse.move(x, y + 60, { steps: 4 });
  assert.deepEqual((await grid.scene()).spikes, spikes);
});

test("keys and touches that the element uses stay with it, and others reach the host", async (t) => {
  const body = `${SCRIPT}<spike-grid preset="paper-1d"></spike-grid>`;
  const { page, grid } = await openHost(t, body, { hasTouch: true });
  await grid.solved();
  await page.evaluate(() => {
    window.heard = [];
    for (const type of ["keydown", "keypress", "pointerdown", "touchstart"])
      document.addEventListener(type, (event) => window.heard.push(event.key ?? type));
  });
  await grid.setting("lambda").fill("");
  await grid.setting("lambda").pressSequentially("0.2\n");
  await grid.handle(1).press("ArrowRight");
  await grid.handle(2).tap();
  await grid.button("Reset").press(" ");
  await grid.button("Reset").press("PageDown");
  assert.equal((await grid.scene()).lambda, 0.2);
  assert.deepEqual(await page.evaluate(() => window.heard), ["PageDown"]);
});
