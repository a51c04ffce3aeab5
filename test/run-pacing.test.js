// How the page feeds the solver during a drag, and lets its answers through.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Latest } from "../web/run/latest.js";
import { Pacer } from "../web/run/pacer.js";
import { warmUp } from "../web/run/warm-up.js";
import { fakeDisplay } from "./support/display.js";

/** A queue whose tasks end when told to, and those that have begun, by name. */
function queue() {
  const [latest, begun] = [new Latest(), {}];
  const ask = (name, eager) =>
    latest.run(
      (signal) =>
        new Promise((resolve) => {
          begun[name] = { signal, end: () => resolve(name) };
        }),
      eager,
    );
  return { ask, begun, names: () => Object.keys(begun).join("") };
}

test("one eager task may follow another at once, and of those that wait only the newest runs", async (t) => {
  const display = fakeDisplay(t);
  const { ask, begun, names } = queue();
  const [a, , c] = [..."abcd"].map((name) => ask(name, true));
  assert.equal(names(), "ab");
  assert.equal(await c, null);
  begun.a.end();
  assert.equal(await a, "a");
  await display.wait();
  assert.equal(names(), "abd");

  ask("e", false);
  begun.b.end();
  await display.wait();
  assert.equal(names(), "abd");
  begun.d.end();
  await display.wait();
  assert.equal(names(), "abde");
});

test("slow tasks run one at a time, and one that holds up another too long is aborted", async (t) => {
  const display = fakeDisplay(t);
  const { ask, begun, names } = queue();
  for (const name of "abcd") {
    ask(name, true);
    await display.wait(500);
    assert.equal(begun[name].signal.aborted, false);
    begun[name].end();
    await display.wait();
  }
  ask("e", true);
  ask("f", true);
  await display.wait(100);
  assert.deepEqual([names(), begun.e.signal.aborted], ["abcde", false]);
  await display.wait(30);
  assert.equal(begun.e.signal.aborted, true);
});

/** A pacer, and the answers that it has let through. */
function paced(t) {
  const [display, pacer, shown] = [fakeDisplay(t), new Pacer(), []];
  return {
    shown,
    offer: (answer, patient = true) => pacer.turn(patient).then((passed) => passed && shown.push(answer)),
    frame: () => display.frame().then(() => display.wait()),
  };
}

test("answers pass at one per frame, the newest waits, and the last of a gesture does not", async (t) => {
  const { shown, offer, frame } = paced(t);
  await offer(1);
  offer(2);
  offer(3);
  await null;
  assert.deepEqual(shown, [1]);
  await frame();
  assert.deepEqual(shown, [1, 3]);
  offer(4);
  await offer(5, false);
  await frame();
  assert.deepEqual(shown, [1, 3, 5]);
});

test("once answers are even again, the picture catches up", async (t) => {
  const { shown, offer, frame } = paced(t);
  offer(0);
  const behind = [];
  for (let answer = 1; answer < 100; answer++) {
    offer(answer);
    await new Promise(setImmediate);
    behind.push(answer - shown.at(-1));
    await frame();
  }
  assert.match(behind.join(""), /^1{40,50}0+$/);
});

test("the warm-up waits for an idle worker and a steady scene, ends at a drag, and is done once per page", async (t) => {
  const display = fakeDisplay(t);
  const solver = { thread: "worker", rehearse: t.mock.fn(async () => {}) };
  const solves = async (state, thread = "worker") => {
    const [store, before] = [{ state: { phase: "ready", ...state } }, solver.rehearse.mock.callCount()];
    warmUp({ ...solver, thread }, store);
    for (let i = 0; i < 100; i++) await display.wait(50);
    store.state = { phase: "waiting" };
    return solver.rehearse.mock.callCount() - before;
  };
  assert.equal(await solves({}, "main-thread"), 0);
  assert.equal(await solves({ busy: true }), 0);
  assert.equal(await solves({ dragging: true }), 0);
  const changing = {
    phase: "ready",
    get accepted() {
      return {};
    },
  };
  const store = { state: changing };
  warmUp(solver, store);
  for (let i = 0; i < 100; i++) await display.wait(50);
  store.state = {};
  assert.equal(solver.rehearse.mock.callCount(), 0);
  assert.equal(await solves({}), 40);
  assert.equal(await solves({}), 0);
});
