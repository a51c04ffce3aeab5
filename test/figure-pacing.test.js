import assert from "node:assert/strict";
import { test } from "node:test";
import { Scheduler } from "../web/figure/scheduler.js";
import { layOutApart } from "../web/ui/dom.js";
import { fakeDisplay } from "./support/display.js";

/** Figures whose drawings take `cost` ms, whole or for each of three steps, and a log of their work. */
function figures(t, names, cost) {
  const display = fakeDisplay(t);
  const rig = { display, cost, slow: false, log: [] };
  const work = (entry) => {
    rig.log.push(entry);
    display.now += rig.cost;
  };
  function* steps() {
    for (const step of "123") {
      if (step !== "1") yield;
      work(step);
    }
  }
  rig.schedulers = [...names].map(
    (name) =>
      new Scheduler(() => ({ slow: rig.slow, paint: () => work(name), steps, prepared: rig.prepared })),
  );
  /** Changes all figures. Returns what is drawn in the frame, a bar, and what in each task after it. */
  rig.change = async () => {
    for (const scheduler of rig.schedulers) scheduler.invalidate();
    await display.frame();
    const tasks = [`${rig.log.splice(0).join("")}|`];
    for (await display.wait(); rig.log.length > 0; await display.wait())
      tasks.push(rig.log.splice(0).join(""));
    return tasks.join(" ");
  };
  rig.move = async (frames) => {
    while (frames-- > 1) await rig.change();
    return rig.change();
  };
  rig.stop = () => {
    for (const scheduler of rig.schedulers) scheduler.dispose();
  };
  t.after(rig.stop);
  return rig;
}

test("a new picture is made after the frame, in as many tasks as keep each short", async (t) => {
  const rig = figures(t, "a", 0.5);
  assert.equal(await rig.change(), "| 123");
  rig.cost = 5;
  await rig.display.wait(1000);
  assert.equal(await rig.change(), "| 1 2 3");
});

test("a motion is drawn within its frames only while that is light, and does not flit between the two", async (t) => {
  const rig = figures(t, "a", 1);
  assert.equal(await rig.move(4), "| a");
  assert.equal(await rig.move(10), "a|");
  rig.cost = 10;
  assert.equal(await rig.move(5), "| a");
  rig.cost = 1;
  assert.equal(await rig.move(30), "| a");
  assert.equal(await rig.move(100), "a|");
  [rig.slow, rig.cost] = [true, 5];
  assert.equal(await rig.change(), "| 1 2 3");
});

test("a motion with a heavy drawing now and then stays out of the frames", async (t) => {
  const rig = figures(t, "a", 0.5);
  await rig.move(4);
  for (let round = 0; round < 5; round++) {
    rig.cost = 9;
    assert.equal(await rig.change(), "| a");
    rig.cost = 0.5;
    assert.equal(await rig.move(12), "| a");
  }
  assert.equal(await rig.move(12), "a|");
});

test("after a heavy drawing, a motion works the next one out before it paints", async (t) => {
  const rig = figures(t, "a", 5);
  rig.prepared = function* () {
    for (const step of "wp") {
      if (step !== "w") yield;
      rig.log.push(step);
      rig.display.now += rig.cost / 2;
    }
  };
  assert.equal(await rig.move(8), "| a");
  rig.cost = 12;
  assert.equal(await rig.change(), "| a");
  assert.equal(await rig.move(3), "| w p");
  rig.cost = 7;
  assert.equal(await rig.change(), "| w p");
  assert.equal(await rig.change(), "| a");
});

test("light figures are drawn in the same frame, and heavy ones take turns", async (t) => {
  const rig = figures(t, "ab", 1);
  assert.match(await rig.move(40), /^(ab|ba)\|$/);
  rig.cost = 10;
  const turns = [await rig.move(20), await rig.change(), await rig.change(), await rig.change()].join("");
  assert.match(turns, /^(\| a\| b|\| b\| a)\1$/);
  for (const scheduler of rig.schedulers) scheduler.invalidate();
  rig.stop();
  await rig.display.frame();
  await rig.display.wait();
  assert.deepEqual(rig.log, []);
});

for (const cost of [1, 10]) {
  test(`each step of an animation is drawn before the next, at ${cost} ms a drawing`, async (t) => {
    const { display, log, schedulers } = figures(t, "a", cost);
    let left = 30;
    const step = () => {
      log.push("+");
      schedulers[0].invalidate();
      if (--left > 0) requestAnimationFrame(step);
    };
    step();
    while (left > 0) {
      await display.frame();
      for (let tasks = 0; tasks < 3; tasks++) await display.wait();
    }
    assert.match(log.join(""), /(\+a){20}$/);
  });
}

test("changes are laid out once, in the task after theirs", async (t) => {
  const display = fakeDisplay(t);
  const element = { getClientRects: t.mock.fn() };
  for (const before of [0, 1]) {
    for (let i = 0; i < 3; i++) layOutApart(element);
    assert.equal(element.getClientRects.mock.callCount(), before);
    await display.wait();
    assert.equal(element.getClientRects.mock.callCount(), before + 1);
  }
});
