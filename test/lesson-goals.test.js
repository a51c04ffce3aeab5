// Every goal of our lessons is unmet at the start, and is met by doing what its text and hint say.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileOf, openLesson } from "./lesson-support.js";

const centreOf = async (handle) => {
  const { x, y, width, height } = await handle.boundingBox();
  return [x + width / 2, y + height / 2];
};

/** Drags a handle until `read` gives these values. A first nudge measures the figure's scales. */
async function dragTo(pupil, handle, read, wanted) {
  const { mouse } = pupil.page;
  const from = await centreOf(handle);
  const readAt = async (dx, dy) => {
    const before = await pupil.element.evaluate((grid) => JSON.stringify([grid.scene, grid.result.spikes]));
    await mouse.move(from[0] + dx, from[1] + dy);
    await pupil.until(({ scene, result }, old) => JSON.stringify([scene, result.spikes]) !== old, before);
    return read();
  };
  await mouse.move(...from);
  await mouse.down();
  const [a, b] = [await readAt(-8, -8), await readAt(-28, -28)];
  const [dx, dy = 0] = wanted.map((value, i) => -8 - (20 * (value - a[i])) / (b[i] - a[i]));
  await readAt(dx, dy);
  await mouse.up();
}

/** Brings the guess to these positions and weights, adding sources as needed. */
const guess =
  (...sources) =>
  async (pupil) => {
    for (const [i, source] of sources.entries()) {
      if ((await pupil.result()).spikes.length <= i) {
        await pupil.button("Add source").click();
        await pupil.until(({ result }, n) => result.spikes.length > n, i);
      }
      await pupil.drawn();
      const read = async () => {
        const { position, weight } = (await pupil.result()).spikes[i];
        return [position[0], weight];
      };
      await dragTo(pupil, pupil.element.getByLabel(new RegExp(`^Guess ${i + 1}\\b`)).first(), read, source);
    }
  };

/** Runs in the page: the middle of the cell under the certificate's highest peak. */
async function underThePeak(grid) {
  window.adviser ??= await (await import("./solver.js")).createSolver();
  await window.adviser.configure(grid.scene);
  await window.adviser.step();
  const values = await window.adviser.certificate({ lo: [0], hi: [1], size: [4097] });
  const heights = values.map((value) => (grid.scene.constraint === "nonnegative" ? value : Math.abs(value)));
  const { lo, hi } = await window.adviser.inspect([heights.indexOf(Math.max(...heights)) / 4096]);
  return (lo[0] + hi[0]) / 2;
}

async function splitUnderPeaks(pupil, { goal }) {
  const box = await pupil.picture().boundingBox();
  async function click(x) {
    const { vertices } = (await pupil.result()).history[0];
    await pupil.page.mouse.click(x, box.y + 0.6 * box.height);
    await pupil.until(({ result }, n) => result.history[0]?.vertices > n, vertices);
    await pupil.drawn();
    return (await pupil.scene()).partition.at(-1)[0];
  }
  const [left, right] = [box.x + 0.3 * box.width, box.x + 0.7 * box.width].map(Math.round);
  const [a, b] = [await click(left), await click(right)];
  const isShort = ({ gap, objective }) => gap > goal.gap?.max || objective > goal.cost?.max;
  for (let n = 4; n < goal.vertices.max && isShort(await pupil.result()); n++)
    await click(left + ((right - left) * ((await pupil.element.evaluate(underThePeak)) - a)) / (b - a));
}

const SOLUTIONS = {
  tour: {
    3: guess([0.3, 4.5], [0.7, 2.5]),
    4: guess([0.2, 4.3], [0.775, 3.4], [0.52, 1.3]),
    5: guess([0.3, 4.3], [0.7, 2.3]),
    7: splitUnderPeaks,
    async 9(pupil) {
      for (let iteration = 3; iteration <= 6; iteration++) {
        for (let phase = 0; phase < 3; phase++) await pupil.button("Step").click();
        await pupil.until(({ result }, rows) => result.history.length === rows, iteration + 1);
      }
    },
    11: (pupil) => pupil.button("Polish").click(),
  },
  theorem: {
    2: (pupil) =>
      dragTo(
        pupil,
        pupil.element.getByLabel(/^Start 1\b/).first(),
        async () => (await pupil.scene()).startPoints[0],
        [0.18],
      ),
    4: (pupil) => pupil.setting("selector").selectOption("second-order"),
    10: splitUnderPeaks,
  },
  exercises: {
    1: guess([0.18, 3.3], [0.55, 4.4], [0.73, 2.4]),
    2: splitUnderPeaks,
    3: (pupil) => pupil.type("lambda", "2"),
    4: (pupil) => pupil.type("sigma", "0.057"),
    async 5(pupil) {
      await pupil.setting("selector").selectOption("taylor");
      await pupil.solved((scene) => scene.selector === "taylor");
      await pupil.type("precision", "10");
    },
  },
};

for (const [name, solutions] of Object.entries(SOLUTIONS)) {
  test(`${name}: each goal is unmet at first, and reachable`, async (t) => {
    const lesson = fileOf(name);
    const numbers = lesson.steps.flatMap(({ goal }, i) => (goal ? [i + 1] : []));
    assert.deepEqual(Object.keys(solutions).map(Number), numbers);
    // As any lecturer's file, so that it goes through every check.
    const { pupil } = await openLesson(t, `#lesson=lessons/${name}.json`);
    await pupil.at(lesson.steps[0].title);
    for (const number of numbers) {
      await t.test(lesson.steps[number - 1].title, async () => {
        await pupil.goTo(lesson, number);
        await pupil.drawn();
        assert.equal(await pupil.isMet(), false);
        await solutions[number](pupil, lesson.steps[number - 1]);
        await pupil.met();
      });
    }
    await pupil.text(`✓ ${numbers.length} / ${numbers.length}`);
  });
}

test("the solver's work, and changes made behind a step's locks, meet no goal", async (t) => {
  const step = {
    title: "Split",
    text: "By hand.",
    preset: "paper-1d",
    mode: "split",
    goal: { gap: { max: 0.01 } },
  };
  const locked = {
    title: "Locked",
    text: "No.",
    preset: "paper-1d",
    lock: ["lambda"],
    goal: { lambda: { min: 2 } },
  };
  const { pupil } = await openLesson(t, "");
  await pupil.give({ title: "Rules", steps: [step, locked] });
  await pupil.button("Let it take over").click();
  await pupil.button("Run to the end").click();
  assert.ok((await pupil.solved()).gap < 0.01);
  assert.equal(await pupil.isMet(), false);

  await pupil.button("Next").click();
  await pupil.at("Locked");
  await pupil.tab("Explore").click();
  await pupil.type("lambda", "3");
  await pupil.solved((scene) => scene.lambda === 3);
  await pupil.tab("Lesson").click();
  await pupil.button("Show the lesson’s scene").click();
  await pupil.solved((scene) => scene.lambda === 1);
  assert.equal(await pupil.isMet(), false);
});

test("an exercise is as it was left, until it is restarted", async (t) => {
  const lesson = fileOf("exercises");
  const { pupil } = await openLesson(t, "#lesson=exercises&step=2");
  const vertices = (count) => pupil.until(({ result }, n) => result.history[0]?.vertices === n, count);
  await pupil.button("Split all").click();
  await vertices(3);
  await pupil.goTo(lesson, 3);
  await pupil.goTo(lesson, 2);
  await vertices(3);
  await pupil.button("Restart step").click();
  await vertices(2);
});
