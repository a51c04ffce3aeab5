import assert from "node:assert/strict";
import { test } from "node:test";
import { near, OPTIMUM_1D, OPTIMUM_2D, openSolved } from "./support/grid.js";

const valuesOf = (select) =>
  select.locator("option:not([hidden])").evaluateAll((all) => all.map((o) => o.value));

test("every picker lists the catalog's choices, and heuristics say so", async (t) => {
  const { grid } = await openSolved(t);
  const catalog = await grid.catalog();
  const lists = {
    method: "methods",
    selector: "selectors",
    kernel: "kernels",
    loss: "losses",
    constraint: "constraints",
  };
  for (const [id, list] of Object.entries(lists)) {
    assert.deepEqual(
      await valuesOf(grid.setting(id)),
      catalog[list].map(({ name }) => name),
    );
  }
  assert.deepEqual(
    await valuesOf(grid.setting("preset")),
    catalog.presets.map(({ id }) => id),
  );
  assert.equal(await grid.setting("selector").locator("[value=ideal]").textContent(), "Ideal (heuristic)");
});

test("each number reaches its field of the scene", async (t) => {
  const { grid } = await openSolved(t);
  await grid.unfold("Measurement");
  const typed = {
    sigma: 0.12,
    lambda: 3,
    noise: 0.1,
    samples: 12,
    precision: 9,
    seed: 7,
    level: 0.5,
    outliers: 1,
  };
  for (const [id, value] of Object.entries(typed)) await grid.type(id, String(value));
  await grid.until(({ scene, result }) => scene.noise.outliers && result.status !== "running");
  const { kernel, lambda, noise, samples, precision, background } = await grid.scene();
  assert.deepEqual(
    [
      kernel.sigma,
      lambda,
      noise.sigma,
      samples,
      precision,
      noise.seed,
      background.level,
      noise.outliers.count,
    ],
    [0.12, 3, 0.1, [12, 12], 9, 7, 0.5, 1],
  );
});

test("a slider works by keyboard and by pointer, and a sweep is one step to undo", async (t) => {
  const { page, grid } = await openSolved(t);
  const slider = grid.element.getByRole("slider", { name: /Penalty/ });
  await slider.press("ArrowRight");
  await grid.solved((scene) => scene.lambda > 1 && scene.lambda < 1.1);
  const { lambda } = await grid.scene();
  const { x, y, width, height } = await slider.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width + 20, y, { steps: 10 });
  await page.mouse.up();
  assert.deepEqual((await grid.solved((scene) => scene.lambda === 1000)).spikes, []);
  await grid.text("no source is worth its price");
  await grid.button("Undo").click();
  await grid.solved((scene, before) => scene.lambda === before, lambda);
});

test("a refused combination cannot be picked, and can once it is allowed", async (t) => {
  const { grid } = await openSolved(t);
  await grid.unfold("Problem");
  await grid.setting("kernel").locator("[value=cubic-spline][disabled]").waitFor({ state: "attached" });
  assert.match(await grid.setting("loss").locator("[value=poisson][disabled]").getAttribute("title"), /\w/);
  assert.ok(await grid.setting("global-constants").isDisabled());

  await grid.setting("selector").selectOption("second-order");
  await grid.setting("global-constants").check();
  await grid.setting("restrict-final").check();
  await grid.setting("polish").uncheck();
  await grid.until(({ scene }) => scene.globalConstants && scene.restrictFinal && !scene.polish);
  await grid.setting("selector").locator("[value=taylor][disabled]").waitFor({ state: "attached" });
});

test("the dimension, the kernel and the loss bring their own settings", async (t) => {
  const { grid } = await openSolved(t);
  await grid.unfold("Measurement");
  await grid.unfold("Problem");
  await grid.setting("dimension").selectOption("1");
  assert.ok(near((await grid.solved((scene) => scene.samples.length === 1)).objective, OPTIMUM_1D));

  assert.ok(await grid.setting("mix").isHidden());
  await grid.setting("kernel").selectOption("pseudo-voigt");
  await grid.type("mix", "0.25");
  await grid.setting("loss").selectOption("huber");
  await grid.type("delta", "2");
  await grid.solved((scene) => scene.kernel.mix === 0.25 && scene.loss.delta === 2);

  await grid.setting("kernel").selectOption("fourier");
  await grid.solved((scene) => scene.kernel.type === "fourier" && scene.samples[0] === 21);
  assert.ok(await grid.setting("sigma").isHidden());
  await grid.element.getByRole("slider", { name: /Samples/ }).press("ArrowLeft");
  await grid.solved((scene) => scene.samples[0] === 19);
});

test("a method shows its own settings, and an empty box leaves one to the solver", async (t) => {
  const { grid } = await openSolved(t);
  await grid.setting("method").selectOption("sliding-frank-wolfe");
  await grid.type("starts", "40");
  await grid.solved((scene) => scene.starts === 40);
  assert.ok(await grid.setting("selector").isHidden());
  await grid.type("starts", "");
  assert.ok(near((await grid.solved((scene) => !("starts" in scene))).objective, OPTIMUM_2D, 1e-6));
});

test("true sources are edited, added and deleted in their table", async (t) => {
  const { grid } = await openSolved(t);
  await grid.unfold("True sources");
  const weight = grid.element.getByLabel("weight of source 3", { exact: true });
  await weight.fill("-4");
  await weight.press("Enter");
  const { spikes } = await grid.solved((scene) => scene.spikes[2].weight === -4);
  assert.ok(spikes.some((spike) => Math.abs(spike.weight + 4) < 0.2));

  await grid.button("Add a source").click();
  assert.equal((await grid.solved((scene) => scene.spikes.length === 4)).spikes.length, 4);
  const table = grid.element.getByRole("table", { name: "True sources" });
  for (let left = 4; left > 0; left--) await table.getByRole("button", { name: "Delete source 1" }).click();
  assert.equal((await grid.solved((scene) => scene.spikes.length === 0)).objective, 0);
});

test("a long list of sources comes a page at a time", async (t) => {
  const { grid } = await openSolved(t);
  const spikes = Array.from({ length: 12 }, (_, i) => ({ position: [(i + 0.5) / 12], weight: 5 }));
  await grid.assign({ samples: [120], kernel: { sigma: 0.01 }, spikes, constraint: "nonnegative" });
  await grid.solved((scene) => scene.samples[0] === 120);
  await grid.button("Next recovered sources").click();
  await grid.text("11–12 of 12");
  assert.ok(await grid.button("Zoom to source 12").isVisible());
});

test("Compare picks another selector even before the list of choices has arrived", async (t) => {
  const { grid } = await openSolved(t);
  await grid.element.evaluate((element) => {
    const compare = [...element.shadowRoot.querySelectorAll("button")].find((b) =>
      /Compare/.test(b.textContent),
    );
    element.addEventListener("change", () => compare.click(), { once: true });
    element.scene = { ...element.scene, selector: "second-order" };
  });
  const second = grid.element.getByRole("group", { name: "Second pane" }).getByLabel("Selector");
  assert.notEqual(await second.inputValue(), "second-order");
});

test("two selectors run side by side, in step, with shared charts", async (t) => {
  const { grid } = await openSolved(t);
  await grid.button("Compare").click();
  const charts = grid.element.getByRole("tabpanel", { name: "Charts" });
  for (const name of ["Taylor", "Second order"]) await charts.getByText(name).first().waitFor();

  await grid.element.getByRole("slider", { name: "Timeline" }).fill("6");
  const { history } = await grid.pausedAt(6);
  const [first, second] = [await grid.readout(0), await grid.readout(1)];
  assert.deepEqual([first.Iteration, second.Iteration], ["6", "6"]);
  assert.deepEqual([first.Vertices, second.Vertices], [String(history[6].vertices), "1,210"]);

  await grid.element
    .getByRole("group", { name: "Second pane" })
    .getByLabel("Method")
    .selectOption("sliding-frank-wolfe");
  await charts.getByText("Sliding Frank–Wolfe").first().waitFor();
  assert.equal((await grid.scene()).method, "refine");
  await grid.button("Compare").click();
  await grid.solved();
  assert.equal(await grid.element.locator(".pane").count(), 1);
});

test("the theme switch is remembered", async (t) => {
  const { page, grid } = await openSolved(t);
  const surface = () =>
    grid.element.locator(".workbench").evaluate((part) => getComputedStyle(part).backgroundColor);
  assert.equal(await surface(), "rgb(255, 255, 255)");
  await page.getByRole("button", { name: "Dark theme" }).click();
  await page.reload();
  assert.equal(await surface(), "rgb(20, 22, 28)");
});

test("the ball loss has a radius, and an infinite cost until the data is fitted", async (t) => {
  const { grid } = await openSolved(t, "#preset=paper-1d");
  await grid.unfold("Problem");
  await grid.setting("loss").selectOption("ball");
  await grid.type("radius", "0");
  assert.ok(
    near(
      (await grid.solved((scene) => scene.loss.type === "ball" && !scene.loss.radius)).objective,
      17,
      1e-6,
    ),
  );
  await grid.element.getByRole("slider", { name: "Timeline" }).fill("0");
  await grid.pausedAt(0);
  const readout = await grid.readout();
  assert.deepEqual([readout.Cost, readout["Certified gap"]], ["∞", "∞"]);
  assert.equal(JSON.parse((await grid.save("Export sources as JSON")).bytes).objective, null);
  assert.match((await grid.save("Export history as CSV")).bytes.toString(), /\n0,2,\d+,0,,/);

  await grid.setting("constraint").selectOption("nonnegative");
  await grid.until(({ result }) => result.status === "infeasible");
  assert.equal((await grid.readout()).Status, "Infeasible");
});

test("a kernel that gives sources a width adds its coordinate to tables and files", async (t) => {
  const { grid } = await openSolved(t, "#preset=paper-1d");
  await grid.unfold("Measurement");
  await grid.setting("kernel").selectOption("variable-width");
  await grid.type("widest", "0.25");
  await grid.unfold("True sources");
  await grid.button("Add a source").click();
  await grid.solved((scene) => scene.kernel.widths?.[1] === 0.25 && scene.spikes[2]?.position.length === 2);
  assert.ok(await grid.element.getByLabel("width u of source 3").isVisible());
  assert.match((await grid.save("Export sources as CSV")).bytes.toString(), /^x,u,weight\n/);
  await grid.setting("kernel").selectOption("gaussian");
  await grid.solved((scene) => scene.spikes[2].position.length === 1);
});

test("a tolerance ends a run early, and hybrid needs fewer vertices", async (t) => {
  const { grid } = await openSolved(t);
  const vertices = ({ history }) => history.at(-1).vertices;
  const whole = vertices(await grid.result());
  await grid.unfold("Problem");
  await grid.type("tolerance", "0.01");
  assert.ok(vertices(await grid.solved((scene) => scene.tolerance === 0.01)) < whole);
  await grid.type("tolerance", "");
  await grid.setting("method").selectOption("hybrid");
  const hybrid = await grid.solved((scene) => scene.method === "hybrid");
  assert.ok(vertices(hybrid) < whole / 2 && near(hybrid.objective, OPTIMUM_2D));
});

test("the theorem's assumption is examined, as a heuristic", async (t) => {
  const { grid } = await openSolved(t);
  await grid.unfold("Does the theorem apply? (heuristic)");
  await grid.text("It appears to hold.");
  assert.equal(await grid.element.getByRole("table", { name: "Curvatures" }).locator("tbody tr").count(), 3);
  await grid.button("Reset").click();
  await grid.text("Go to the timeline's last stop");
});
