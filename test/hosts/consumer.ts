// A user's TypeScript, which is checked against the packed package and never run.

import { createSolver, type Frame, type Result, type Scene } from "spikegrid";
import "spikegrid/element";
import type { SpikeGridElement } from "spikegrid/element";

const solver = await createSolver();
const scene: Scene = { samples: [20], kernel: { sigma: 0.1 }, measurements: new Float64Array(20) };
const frozen = { samples: [20], kernel: { sigma: 0.1 }, spikes: [{ position: [0.4], weight: 5 }] } as const;

const setup = await solver.configure(scene);
await solver.configure(frozen);
await solver.configure(JSON.stringify(scene));
await solver.configure({ ...setup.scene, measurements: setup.measurements });
await solver.configure({
  samples: Int32Array.of(20),
  kernel: { type: "variable-width", widths: [0.02, 0.1] },
  axes: [{ positions: setup.positions[0] }],
  measurements: new Uint16Array(20),
  background: { values: new Float32Array(20), smooth: { intervals: [4] } },
  loss: { weights: new Float64Array(20) },
});
await solver.configure({ ...scene, measurements: [1, null, 3], loss: { type: "ball", radius: 0 } });
// @ts-expect-error: a scene has samples
await solver.configure({ kernel: { sigma: 0.1 } });
// @ts-expect-error: no such field
await solver.configure({ ...scene, kernel: { sigmas: 0.1 } });

export const result: Result = await solver.solve({ dual: true });
export const certified: boolean = result.gap < 1e-6 * result.objective;
export const frames: Frame[] = [await solver.split([[0.5]]), await solver.judge(result.spikes)];

const grid: SpikeGridElement = document.createElement("spike-grid");
grid.scene = frozen;
grid.scene = { ...grid.scene, lambda: grid.scene.samples.length };
grid.lesson = { version: 1, lang: "fr", title: "Deux pics", steps: [{ title: "Un", text: "$x$", scene }] };
grid.addEventListener("change", () => grid.result?.spikes[0].position);
grid.addEventListener("error", (event) => event.detail.message.trim());
grid.addEventListener("linkchange", (event) => grid.setAttribute("link", event.detail));
grid.addEventListener("click", (event) => event.clientX);
document.body.append(grid);
// @ts-expect-error: the result is the solver's
grid.result = null;
