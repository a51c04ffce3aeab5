import assert from "node:assert/strict";
import { test } from "node:test";
import { Scheduler } from "../web/figure/scheduler.js";
import { throttle } from "../web/ui/throttle.js";

/** A clock and animation frames that move only when the test says so. */
function fakeDisplay(t) {
  const callbacks = [];
  const display = {
    now: 0,
    async frame() {
      await null;
      for (const callback of callbacks.splice(0)) callback();
    },
  };
  t.mock.method(performance, "now", () => display.now);
  globalThis.requestAnimationFrame = (callback) => callbacks.push(callback);
  t.after(() => delete globalThis.requestAnimationFrame);
  return display;
}

/** Two figures whose drawings take so long, and the names of those drawn. */
function twoFigures(display, milliseconds) {
  const drawn = [];
  const schedulers = ["a", "b"].map((name) => {
    const paint = () => {
      drawn.push(name);
      display.now += milliseconds;
    };
    return new Scheduler(() => ({ paint }));
  });
  return { drawn, schedulers };
}

for (const [what, milliseconds, expected] of [
  ["light figures are drawn in the same frame", 1, ["ab", "ab", "ab"]],
  ["heavy figures take turns, a frame each", 10, ["a", "b", "a"]],
]) {
  test(what, async (t) => {
    const display = fakeDisplay(t);
    const { drawn, schedulers } = twoFigures(display, milliseconds);
    for (const names of expected) {
      for (const scheduler of schedulers) scheduler.invalidate();
      await display.frame();
      assert.equal(drawn.splice(0).join(""), names);
    }
    for (const scheduler of schedulers) scheduler.dispose();
    await display.frame();
    assert.deepEqual(drawn, []);
  });
}

test("an animation's next step comes before the drawing of its last", async (t) => {
  const display = fakeDisplay(t);
  const { drawn, schedulers } = twoFigures(display, 1);
  schedulers[0].invalidate();
  requestAnimationFrame(() => drawn.push("step"));
  await display.frame();
  assert.deepEqual(drawn, ["step", "a"]);
});

test("a throttled action runs at once, then once for all that were asked for meanwhile, unless cancelled", (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  let runs = 0;
  const { request, cancel } = throttle(() => runs++, 100);
  for (let i = 0; i < 3; i++) request();
  assert.equal(runs, 1);
  t.mock.timers.tick(100);
  assert.equal(runs, 2);
  t.mock.timers.tick(100);
  assert.equal(runs, 2);

  request();
  request();
  cancel();
  t.mock.timers.tick(100);
  assert.equal(runs, 3);
});
