// The JavaScript API, with each test run in Node and in Chromium.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { imageScene, readCase } from "../scripts/cases.js";
import { assertNear, assertPaperOptimum } from "./support/expect.js";
import { inChromium, inNode } from "./support/library.js";

const paper = readCase("paper-2d");

for (const [where, run] of Object.entries({ Node: inNode, Chromium: inChromium })) {
  describe(`in ${where}`, () => {
    test("the paper's example is solved, and a plain result holds no arrays", async (t) => {
      const task = async (scene) => {
        const solver = await createSolver();
        return { setup: await solver.configure(scene), result: await solver.solve(), thread: solver.thread };
      };
      const { setup, result, thread } = await run(t, task, paper);
      assertPaperOptimum(result);
      assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
      assert.equal(thread, "worker");
      assert.equal(setup.scene.selector, "taylor");
      assert.equal(setup.measurements.length, 225);
      assert.deepEqual(
        setup.positions[1],
        Float64Array.from({ length: 15 }, (_, i) => i / 15),
      );
    });

    test("steps give the paper's grids, which tile the square, and seek and reset replay them", async (t) => {
      const task = async (scene) => {
        const solver = await createSolver();
        await solver.configure({ ...scene, selector: "second-order" });
        const steps = await Promise.all(Array.from({ length: 7 }, () => solver.step()));
        return { steps, back: await solver.seek(2), on: await solver.seek(5), start: await solver.reset() };
      };
      const { steps, back, on, start } = await run(t, task, paper);
      assert.deepEqual(
        steps.map((frame) => frame.history.at(-1).vertices),
        [4, 9, 25, 81, 289, 951, 1210],
      );
      for (const { cells, bounds, flags, history } of steps) {
        assert.ok(cells instanceof Float64Array && cells.length === 4 * bounds.length);
        const area = (i) => (cells[4 * i + 2] - cells[4 * i]) * (cells[4 * i + 3] - cells[4 * i + 1]);
        assert.equal(
          bounds.reduce((sum, _, i) => sum + area(i), 0),
          1,
        );
        assert.equal(flags.filter((flag) => flag & 1).length, history.at(-1).candidates);
      }
      assert.deepEqual({ ...back, seconds: null }, { ...steps[2], seconds: null });
      assert.deepEqual({ ...on, seconds: null }, { ...steps[5], seconds: null });
      assert.deepEqual([start.status, start.history], ["running", []]);
    });

    test("a frame's certificate is that of its fit, and is 1 in size at each source", async (t) => {
      const view = { lo: [0.2, 0.5], hi: [0.7, 0.5], size: [2, 1] };
      const task = async ({ scene, view }) => {
        const solver = await createSolver();
        const { setup, frame } = await solver.update(scene, { view });
        const at = ({ position }) => solver.certificate({ lo: position, hi: position, size: [1, 1] });
        const cell = await solver.inspect(frame.spikes[0].position);
        return { setup, frame, cell, heights: await Promise.all(frame.spikes.map(at)) };
      };
      const { setup, frame, cell, heights } = await run(t, task, {
        scene: { ...paper, polish: false },
        view,
      });
      assert.equal(frame.status, "converged");
      const { sigma } = paper.kernel;
      const certificate = (x, y) =>
        setup.measurements.reduce((sum, value, m) => {
          const distance = Math.hypot(x - (m % 15) / 15, y - Math.floor(m / 15) / 15) / sigma;
          return sum + ((value - frame.fit[m]) * Math.exp(-(distance ** 2) / 2)) / (2 * Math.PI * sigma);
        }, 0);
      const [width, height] = frame.certificateSize;
      assert.equal(frame.certificate.length, width * height);
      assertNear(frame.certificate[40 + 90 * width], certificate(40 / (width - 1), 90 / (height - 1)), 1e-9);
      assertNear(frame.view.values[1], certificate(0.7, 0.5), 1e-9);
      for (const [i, { weight }] of frame.spikes.entries())
        assertNear(heights[i][0], Math.sign(weight), 1e-6);
      assert.ok(frame.spikes[0].position.every((x, d) => cell.lo[d] <= x && x <= cell.hi[d]));
      assert.ok(cell.level >= 13 && cell.bound > 0.999);
    });

    test("bad input is refused by name, and the last good scene stays", async (t) => {
      const task = async (scene) => {
        const solver = await createSolver();
        const refusal = (call) =>
          call.then(
            () => "accepted",
            (error) => error.field ?? error.message,
          );
        const refusals = [await refusal(solver.step())];
        await solver.configure(scene);
        const loop = {};
        loop.name = loop;
        for (const change of [
          { kernel: { type: "gaussian", sigma: 0 } },
          { lambda: Number.NaN },
          { measurements: [1, 2] },
          { measurements: Array(225).fill("1") },
          { measurements: Array(225).fill(Number.POSITIVE_INFINITY) },
          { selector: "best" },
          { colour: "red" },
          { samples: [1e9, 1e9] },
          { lambda: 1n },
          loop,
        ]) {
          refusals.push(await refusal(solver.configure({ ...scene, ...change })));
        }
        const others = [
          ...[undefined, null, 7, "{", [], () => {}, Symbol()].map((value) => solver.configure(value)),
          solver.update({ ...scene, lambda: 5 }, { view: { lo: [0], hi: [1], size: [2] } }),
          solver.certificate({ lo: [0, 0], hi: [1, 1], size: [1e6, 1e6] }),
          solver.certificate({ lo: [0, 0], hi: [1, 1], size: [-1, 2] }),
          solver.certificate("all"),
          solver.curve({ lo: [0], hi: [1], size: [5] }),
          solver.inspect([0.5]),
          solver.seek(1.5),
          solver.seek(),
          solver.plan(),
          solver.open(7),
        ];
        return { refusals, others: await Promise.all(others.map(refusal)), result: await solver.solve() };
      };
      const { refusals, others, result } = await run(t, task, paper);
      const expected = [/configure first/, /^kernel\.sigma/, /^lambda/, /^measurements/, /^measurements/];
      expected.push(/^measurements/, /^selector/, /colour/, /^samples/, /BigInt/, /circular/);
      for (const [i, refusal] of refusals.entries()) assert.match(refusal, expected[i]);
      for (const refusal of others) assert.doesNotMatch(refusal, /accepted|internal error|solver stopped/);
      assertPaperOptimum(result);
    });

    test("samples come back as they went, and a scene is read when it is passed", async (t) => {
      const scene = {
        samples: [4],
        kernel: { type: "gaussian", sigma: 0.2 },
        measurements: [0.1, null, 1e-300, 3],
        background: { values: [1, 2, 3, 4] },
      };
      const task = async (scene) => {
        const solver = await createSolver();
        const replies = [solver.configure(scene), solver.configure(JSON.stringify(scene))];
        replies.push(
          solver.configure({ ...scene, measurements: Float64Array.of(0.1, Number.NaN, 1e-300, 3) }),
        );
        const valid = solver.validate(scene);
        scene.measurements[0] = 9;
        return { setups: await Promise.all(replies), valid: await valid };
      };
      const { setups, valid } = await run(t, task, scene);
      assert.deepEqual(valid.measurements, scene.measurements);
      assert.deepEqual(valid.background.values, scene.background.values);
      for (const setup of setups) {
        assert.deepEqual(setup.scene, valid);
        assert.deepEqual([...setup.measurements], [0.1, Number.NaN, 1e-300, 3]);
      }
    });

    test("an abort ends a solve with a valid bound, and the run can go on", async (t) => {
      const task = async (scene) => {
        const solver = await createSolver();
        await solver.configure(scene);
        const before = await solver.solve({ signal: AbortSignal.abort() });
        const controller = new AbortController();
        const rows = [];
        const onProgress = (row) => rows.push(row) && controller.abort();
        const during = await solver.solve({ signal: controller.signal, onProgress });
        const study = await solver.study({ signal: AbortSignal.abort() }).catch((error) => error.name);
        return { before, during, rows, study, end: await solver.solve() };
      };
      const { before, during, rows, study, end } = await run(t, task, imageScene(128, 160, 14));
      assert.deepEqual([before.status, during.status, end.status], ["cancelled", "cancelled", "converged"]);
      assert.deepEqual(rows[0], during.history[rows[0].iteration]);
      assert.ok(during.history.length < end.history.length);
      assert.ok(during.lowerBound <= end.objective && end.objective <= during.objective);
      assert.equal(study, "AbortError");
    });

    test("calls made at once are answered in order, and an abort ends its own alone", async (t) => {
      const task = async (scene) => {
        const solver = await createSolver();
        const controller = new AbortController();
        const updates = [50, 60, 70].map((lambda) =>
          solver.update({ ...scene, lambda }, { signal: lambda === 60 ? controller.signal : undefined }),
        );
        controller.abort();
        const runs = await Promise.all(updates);
        return runs.map(({ setup, frame }) => [setup.scene.lambda, frame.status]);
      };
      // The first lasts for long enough that the abort finds the second waiting.
      assert.deepEqual(await run(t, task, imageScene(64, 40, 13)), [
        [50, "converged"],
        [60, "cancelled"],
        [70, "converged"],
      ]);
    });

    test("a rehearsal leaves the scene and the run as they are", async (t) => {
      const task = async (scene) => {
        const solver = await createSolver();
        await solver.configure(scene);
        await solver.seek(3);
        const answer = await solver.rehearse({ ...scene, lambda: 5 });
        const refusal = await solver.rehearse({ ...scene, lambda: -1 }).catch((error) => error.field);
        return { answer, refusal, step: await solver.step(), result: await solver.solve() };
      };
      const { answer, refusal, step, result } = await run(t, task, paper);
      assert.deepEqual([answer, refusal, step.history.length], [undefined, "lambda", 5]);
      assertPaperOptimum(result);
    });

    test("every preset can be posed, and a study leaves the run as it is", async (t) => {
      const task = async (scene) => {
        const solver = await createSolver();
        const { presets } = await solver.catalog();
        const steps = [];
        for (const preset of presets) {
          await solver.configure(preset.scene);
          await solver.reset();
          steps.push((await solver.step()).history.length);
        }
        await solver.configure(scene);
        await solver.step();
        const [study, options] = [await solver.study(), await solver.options(scene)];
        return { steps, study, options, next: await solver.step() };
      };
      const { steps, study, options, next } = await run(t, task, paper);
      assert.deepEqual([...new Set(steps)], [1]);
      assertNear(study.optimum.objective, 21.876206500628, 1e-10);
      assert.ok(study.rows.at(-1).distance < 2 ** -12);
      assert.equal(next.history.length, 2);
      assert.ok(options.find(({ value }) => value === "lorentzian").refused);
    });

    test("a pasted table is located in its own units, and a bad file keeps the good one", async (t) => {
      const rows = Array.from(
        { length: 101 },
        (_, i) => `${400 + i};${50 * Math.exp(-((i - 42.3) ** 2) / 18)}`,
      );
      const task = async (text) => {
        const solver = await createSolver();
        const bytes = new TextEncoder().encode(text);
        const info = await solver.open(bytes);
        const { field, columns } = await solver.open(null, { columns: [1, "dark"] }).catch((error) => error);
        return { info, field, columns, kept: bytes.length, found: await solver.locate({ sigma: 3 }) };
      };
      const text = ["nm;light", ...rows].join("\n");
      const { info, field, columns, kept, found } = await run(t, task, text);
      assert.deepEqual([info.size, field, columns, kept], [[101], "columns", ["nm", "light"], text.length]);
      assert.ok(Array.isArray(found.scene.measurements));
      assert.equal(found.sources.length, 1);
      assertNear(found.sources[0].position[0], 442.3, 1e-6);
      assertNear(found.sources[0].weight, 50, 1e-3);
    });

    test("solvers are independent, and a disposed one rejects every call", async (t) => {
      const task = async (scene) => {
        const [one, other] = await Promise.all([createSolver(), createSolver()]);
        await Promise.all([one.configure({ ...scene, lambda: 3 }), other.configure(scene)]);
        const pending = [one.solve(), one.step()];
        await null;
        one.dispose();
        const messages = [...pending, one.reset()].map((call) => call.catch((error) => error.message));
        return { messages: await Promise.all(messages), result: await other.solve() };
      };
      const { messages, result } = await run(t, task, paper);
      for (const message of messages) assert.match(message, /disposed/);
      assertPaperOptimum(result);
    });
  });
}
