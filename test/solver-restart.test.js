// An instance that dies is replaced by one in the same state.

import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { readCase } from "../scripts/cases.js";
import { assertPaperOptimum } from "./support/expect.js";
import { inNode, openBlank } from "./support/library.js";

const paper = readCase("paper-2d");

/** Go asks for the time throughout a call, so this throws through its stack as a trap would. */
function breakTheClock() {
  performance.now = () => {
    throw new Error("the clock broke");
  };
}

const deaths = {
  "a fault inside the WebAssembly": breakTheClock,
  "an uncaught error in the worker": () => void setTimeout(() => reportError(new Error("on purpose"))),
  "a worker that ends without notice": () => void setTimeout(() => self.close()),
};

for (const [death, kill] of Object.entries(deaths)) {
  test(`the scene, the run and the file outlive ${death}`, async (t) => {
    const page = await openBlank(t, { allow: [/on purpose/] });
    await page.evaluate(async (scene) => {
      window.solver = await createSolver();
      await solver.open("1,0\n2,1\n3,4\n4,1\n5,0\n6,0\n7,0\n8,0\n9,0\n");
      await solver.configure(scene);
      await solver.configure({ ...scene, lambda: -1 }).catch(() => {});
      await solver.seek(3);
    }, paper);
    const [first] = page.workers();
    const closed = once(first, "close");
    await first.evaluate(kill);
    if (kill !== breakTheClock) await closed;

    const [step, result, plan] = await page.evaluate(() =>
      Promise.all([solver.step(), solver.solve(), solver.plan({ sigma: 1 })]),
    );
    await closed;
    assert.equal(step.history.length, 5);
    assertPaperOptimum(result);
    assert.deepEqual(plan.scene.samples, [9]);
  });
}

test("a worker that ends without notice is found out by a call too small to be acknowledged", async (t) => {
  const page = await openBlank(t);
  await page.evaluate(async () => {
    window.solver = await createSolver();
  });
  const [first] = page.workers();
  await Promise.all([once(first, "close"), first.evaluate(deaths["a worker that ends without notice"])]);
  assertPaperOptimum((await page.evaluate((scene) => solver.update(scene), paper)).frame);
});

test("a worker that is slow over a large scene is not taken for dead", async (t) => {
  const page = await openBlank(t);
  await page.evaluate(async () => {
    window.solver = await createSolver();
  });
  const [first] = page.workers();
  await first.evaluate(() => {
    const { parse } = JSON;
    JSON.parse = (text) => {
      JSON.parse = parse;
      for (const end = Date.now() + 3500; Date.now() < end; );
      return parse(text);
    };
  });
  await page.evaluate((scene) => solver.configure(scene).then(() => {}), { ...paper, samples: [200, 200] });
  assert.deepEqual(page.workers(), [first]);
});

test("a call that kills every instance is rejected, not tried for ever", async (t) => {
  const page = await openBlank(t);
  await page.route("**/worker.js*", async (route) => {
    const trap = `addEventListener("message", ({data}) => data.request?.name === "step" && (${breakTheClock})());`;
    await route.fulfill({
      contentType: "text/javascript",
      body: trap + (await (await route.fetch()).text()),
    });
  });
  const { message, result } = await page.evaluate(async (scene) => {
    const solver = await createSolver();
    await solver.configure(scene);
    return { message: await solver.step().catch((error) => error.message), result: await solver.solve() };
  }, paper);
  assert.equal(message, "The solver stopped: the clock broke");
  assertPaperOptimum(result);
});

test("in Node the scene outlives its worker", async (t) => {
  const task = async (scene) => {
    const [solver, [worker]] = await Promise.all([createSolver(), once(process, "worker")]);
    await solver.configure(scene);
    await worker.terminate();
    return solver.solve();
  };
  assertPaperOptimum(await inNode(t, task, paper));
});
