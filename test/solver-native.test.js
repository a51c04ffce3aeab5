// WebAssembly against the native command line. They differ in the last bit of exp, hence the tolerances.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../scripts/paths.js";
import { seeded } from "../scripts/random.js";
import { assertNear } from "./support/expect.js";
import { inChromium } from "./support/library.js";

function randomScene(seed) {
  const random = seeded(seed);
  const pick = (...choices) => choices[Math.floor(random(0, choices.length))];
  const dim = pick(1, 1, 2, 2, 2, 3);
  const [lo, hi] = [
    [12, 60],
    [10, 20],
    [6, 9],
  ][dim - 1];
  const samples = Array.from({ length: dim }, () => Math.floor(random(lo, hi)));
  const spike = () => ({ position: samples.map(() => random()), weight: pick(1, 1, -1) * random(3, 10) });
  return {
    samples,
    kernel: { type: "gaussian", sigma: random(1.2, 2) / Math.min(...samples) },
    spikes: Array.from({ length: pick(1, 2, 3, 5) }, spike),
    noise: { sigma: pick(0, 0.02, 0.1), seed },
    lambda: random(0.5, 2),
    constraint: pick("signed", "nonnegative"),
    selector: dim === 1 ? pick("taylor", "second-order", "second-order-gradient") : "taylor",
  };
}

test("native and WebAssembly agree on seeded random scenes", async (t) => {
  const program = join(root, ".cache/spikegrid");
  execFileSync("go", ["build", "-o", program, "./cmd/spikegrid"], { cwd: root });
  const scenes = Array.from({ length: 40 }, (_, i) => randomScene(i + 1));
  const task = async (scenes) => {
    const solver = await createSolver();
    return Promise.all(scenes.map((scene) => solver.configure(scene) && solver.solve()));
  };
  for (const [i, web] of (await inChromium(t, task, scenes)).entries()) {
    const native = JSON.parse(execFileSync(program, ["solve", "-"], { input: JSON.stringify(scenes[i]) }));
    const seed = `with seed ${i + 1},`;
    assert.deepEqual([web.status, web.spikes.length], ["converged", native.spikes.length], seed);
    assertNear(web.objective, native.objective, 1e-9, `${seed} the objective`);
    assertNear(web.lowerBound, native.lowerBound, 1e-6, `${seed} the bound`);
    for (const [j, { position, weight }] of native.spikes.entries()) {
      assertNear(web.spikes[j].weight, weight, 1e-6, `${seed} a weight`);
      for (const [d, x] of position.entries())
        assertNear(web.spikes[j].position[d], x, 1e-6, `${seed} a position`);
    }
  }
});
