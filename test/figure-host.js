// The least that a page can be around a figure: it solves what the figure asks for, and logs its calls.

import { Charts } from "../web/figure/charts/charts.js";
import { Figure } from "../web/figure/figure.js";

const frame = () => new Promise(requestAnimationFrame);

/** @param scene A scene, or a preset's id. */
window.host = async (solver, { scene, at, view, options, content, studies }) => {
  const { presets } = await solver.catalog();
  const sceneOf = (given) => presets.find(({ id }) => id === given)?.scene ?? given;
  const stage = document.querySelector("#stage");
  const rig = { scene: sceneOf(scene), view: view ?? {}, guess: content?.guess, log: [], solver };
  let work = Promise.resolve();
  const later = (task) => {
    work = work.then(task);
  };
  const show = (shown) => {
    rig.frame = shown.frame;
    rig.figure.show(shown);
  };
  const judge = async () => show({ frame: await solver.judge(rig.guess) });
  const solve = async () => {
    const asked = rig.scene;
    const setup = await solver.configure(asked);
    const run = at === undefined ? solver.solve({ frame: true }) : solver.seek(at, { hold: true });
    show({ setup, frame: await run });
    if (rig.guess) await judge();
  };
  const calls = {
    onView(changed) {
      rig.view = changed;
      rig.figure.setView(changed);
    },
    onEdit({ patch }) {
      const edited = { ...rig.scene, ...patch };
      rig.scene = edited;
      later(() => rig.scene === edited && solve());
    },
    onGuess({ spikes }) {
      rig.guess = spikes;
      later(judge);
    },
    onSplit: (points) => later(async () => show({ frame: await solver.split(points, { hold: true }) })),
    onAnnounce: (text) => rig.log.push(text),
    onSeek: (iteration) => rig.log.push(iteration),
  };
  const questions = {
    certificate: async (grid) =>
      rig.guess ? (await solver.judge(rig.guess, { view: grid })).view.values : solver.certificate(grid),
    curve: (grid) => solver.curve(grid),
    inspect: (point) => solver.inspect(point),
  };
  rig.figure = new (studies ? Charts : Figure)(stage, {
    fill: true,
    solver: questions,
    ...calls,
    ...options,
  });
  rig.figure.setView(view);
  if (studies) {
    const runs = [];
    for (const [label, patch] of Object.entries(studies)) {
      await solver.configure({ ...rig.scene, ...patch });
      runs.push({ label, study: await solver.study(), iteration: at });
    }
    rig.figure.show(runs);
  } else {
    rig.figure.show(content ?? {});
    later(solve);
  }
  /** Waits for the solver's answers, and for the drawings that they and the legend's size lead to. */
  rig.settle = async () => {
    for (let round = 0; round < 3; round++) {
      await work;
      await frame();
      await solver.memory();
    }
    await frame();
  };
  window.rig = rig;
  await rig.settle();
};
