// A lecturer's file: the ways in, its checks, and that its text stays text.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileOf, openLesson, Pupil } from "./lesson-support.js";
import { openPage } from "./support/browser.js";
import { PAPER_1D } from "./support/grid.js";

const FRENCH = {
  version: 1,
  lang: "fr",
  title: "Deux pics",
  steps: [
    { title: "Un", text: "Le coût $J(\\mu)$ est **petit**.", preset: "paper-1d" },
    { title: "Deux", text: "Une autre scène.", scene: { ...PAPER_1D, lambda: 3 } },
  ],
};

const withStep = (fields) => ({ ...FRENCH, steps: [FRENCH.steps[0], { ...FRENCH.steps[0], ...fields }] });

const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; connect-src 'self'; img-src 'self' data: blob:";

test("the least file opens at step 1 by property, and its libraries load only then", async (t) => {
  const { page, pupil } = await openLesson(t, "", { headers: { "Content-Security-Policy": POLICY } });
  const parts = () =>
    page.evaluate(
      () => performance.getEntriesByType("resource").filter(({ name }) => /parts\/lesson/.test(name)).length,
    );
  await pupil.solved();
  assert.equal(await parts(), 0);
  await pupil.give(FRENCH);
  await pupil.at("Un");
  assert.equal(await parts(), 1);
  assert.equal(await pupil.panel.getAttribute("lang"), "fr");
  assert.equal(await pupil.panel.locator("math").count(), 1);
  assert.equal(await pupil.panel.locator("strong").innerText(), "petit");
  assert.deepEqual(await pupil.element.evaluate((grid) => grid.lesson), FRENCH);

  await pupil.button("Next").click();
  await pupil.solved((scene) => scene.lambda === 3);
  await pupil.give(FRENCH);
  await pupil.at("Un");
  await pupil.give(null);
  await pupil.setting("lambda").waitFor();
});

test("a lesson opens by attribute in a locked embed, and by a property set early", async (t) => {
  const html = `<!doctype html><html lang="fr"><title>Cours</title>
    <spike-grid id="a" lesson="cours.json" lock="settings"></spike-grid><spike-grid id="b"></spike-grid>
    <script>b.lesson = ${JSON.stringify(FRENCH)}</script><script src="embed.js"></script>`;
  const files = { "host.html": html, "cours.json": JSON.stringify(FRENCH) };
  const { page } = await openLesson(t, "host.html", { files, viewport: { width: 1000, height: 1500 } });
  for (const id of ["#a", "#b"]) await new Pupil(page, id).at("Un");
  assert.equal(await page.evaluate(() => scrollY), 0);
});

test("a dropped lesson travels whole in the link, with its step", async (t) => {
  const { page, pupil } = await openLesson(t, "#lesson=exercises");
  await pupil.at(fileOf("exercises").steps[0].title);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([`\uFEFF${text}`], "cours.json"));
    return transfer;
  }, JSON.stringify(FRENCH));
  await pupil.panel.dispatchEvent("drop", { dataTransfer });
  await pupil.at("Un");
  await pupil.button("Next").click();
  await page.waitForURL(/step=2/);
  const copy = new Pupil(await openPage(t, page.url()));
  await copy.at("Deux");
  await copy.solved((scene) => scene.lambda === 3);
});

test("a link names a lesson on its own site, and on no other", async (t) => {
  const files = { "cours.json": JSON.stringify(FRENCH) };
  const { page, pupil, url } = await openLesson(t, "#lesson=cours.json&step=2", { files });
  await pupil.at("Deux");
  await page.waitForURL(/lesson=%2Fcours.json&step=2.*scene=/);

  const elsewhere = `${url.replace("127.0.0.1", "localhost")}cours.json`;
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await page.goto(`${url}#lesson=${elsewhere}`);
  assert.match(await pupil.trouble(), /is on another site/);
  assert.ok(!asked.includes(elsewhere));
});

test("a bad lesson is refused by step and field, and nothing is lost", async (t) => {
  const { pupil } = await openLesson(t, "", { allow: [/404/] });
  await pupil.give(FRENCH);
  await pupil.button("Next").click();
  const before = await pupil.solved((scene) => scene.lambda === 3);
  for (const [lesson, message] of [
    [{ ...FRENCH, version: 2, more: 1 }, /version: must be 1/],
    [{ ...FRENCH, lang: "en_US" }, /lang: must be a language tag/],
    [{ ...FRENCH, steps: [] }, /steps: must be a list of 1 to 100/],
    [{ ...FRENCH, steps: [null] }, /step 1: must be an object/],
    [[], /must be an object/],
    ['{"steps": [', /not JSON/],
    ["nowhere.json", /nowhere.json could not be fetched: status 404/],
    [withStep({ title: undefined }), /step 2, title: is missing/],
    [withStep({ text: 7 }), /step 2, text: must be text/],
    [withStep({ text: "x".repeat(20_001) }), /step 2, text: must be text of 1 to 20000/],
    [withStep({ text: "$\\frak{$" }), /step 2, text: in the formula/],
    [withStep({ text: "$\frac12$" }), /step 2, text: .*each backslash twice/],
    [withStep({ task: "[x](term:nothing)" }), /step 2, task: a term must be one of .*certificate/],
    [withStep({ txet: "" }), /step 2, txet: is unknown; the fields are title, text/],
    [withStep({ preset: "paper" }), /step 2, preset: must be one of paper-2d/],
    [withStep({ preset: undefined }), /step 2, scene: is missing/],
    [withStep({ scene: { lambda: -1 } }), /step 2, scene: lambda/],
    [withStep({ scene: { samples: [4000, 4000] } }), /step 2, scene: asks for 16,000,000 samples/],
    [withStep({ compare: { method: "magic" } }), /step 2, compare: method/],
    [withStep({ view: { layer: "top" } }), /step 2, view.layer: must be one of overview/],
    [withStep({ hide: ["gap", "gaps"] }), /step 2, hide\[1\]: must be one of/],
    [withStep({ labels: { constructor: "x" } }), /step 2, labels.constructor: is unknown/],
    [withStep({ goal: { gap: 0.1 } }), /step 2, goal.gap: must be an object/],
    [withStep({ goal: { gap: { min: 2, max: 1 } } }), /step 2, goal.gap: must be a min, a max/],
    [withStep({ goal: {} }), /step 2, goal: must be a condition/],
    [withStep({ mode: "split", scene: { method: "particles" } }), /step 2, mode: split needs/],
    [withStep({ mode: "guess", guess: [{ position: [0.1, 0.2], weight: 1 }] }), /step 2, guess: /],
    [withStep({ mode: "guess", guess: [{ position: [1.02], weight: 1 }] }), /step 2, guess/],
  ])
    assert.match((await pupil.refusal(lesson)).message, message);
  assert.equal((await pupil.refusal(withStep({ at: 1.5 }))).field, "lesson.steps[1].at");
  assert.match(await pupil.trouble(), /^This lesson cannot be opened: step 2, at: /);
  await pupil.at("Deux");
  assert.deepEqual(await pupil.solved(), before);
});

test("its text stays text, and loads nothing", async (t) => {
  const { page, pupil, url } = await openLesson(t, "");
  const markup = `<img src="${url}seen.png" onerror="window.ran = 1"><script>window.ran = 1</script>`;
  const text = [
    markup,
    `![picture](${url}seen.png) [a](javascript:window.ran=1) [b](JaVaScRiPt&#58;window.ran=1) [c](data:text/html,x)`,
    `<javascript:window.ran=1> [d](${url}seen.html) $\\text{<b>bold</b>}$ for $5 or $6, \\$x\\$ and \`$y$\``,
  ];
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  const labels = { truth: markup, "readout.gap": markup, "lesson.next": markup };
  await pupil.give({ title: markup, labels, steps: [{ title: markup, text, preset: "paper-1d" }] });
  await pupil.at(markup);
  const shown = await pupil.panel.locator(".prose").innerText();
  assert.ok(shown.includes(markup) && shown.includes("for $5 or $6, $x$ and $y$"), shown);
  assert.equal(await pupil.element.locator("img, script, b").count(), 0);
  const links = await pupil.panel.locator("a").evaluateAll((all) => all.map(({ href, rel }) => [href, rel]));
  assert.deepEqual(
    links,
    ["seen.png", "seen.html"].map((name) => [url + name, "noopener noreferrer"]),
  );

  for (const tex of [
    "\\href{javascript:window.ran=1}{x}",
    `\\includegraphics{${url}seen.png}`,
    `\\style{background:url(${url}seen.png)}{x}`,
    "\\class{trouble}{x}",
    "\\term{fit,other=1}{x}",
    "\\def\\a{\\a\\a}\\a",
  ])
    assert.match(
      (await pupil.refusal(withStep({ text: `$${tex}$` }))).message,
      /step 2, text: in the formula/,
    );
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.ok(!asked.some((each) => each.includes("seen")));
});

test("a step runs right to left, relabels, hides and locks, until its tab is left", async (t) => {
  const { pupil } = await openLesson(t, "");
  const labels = {
    truth: "مصدر",
    "readout.gap": "فجوة",
    "playback.step": "خطوة",
    "lesson.back": "رجوع",
    "setting.lambda": "غرامة",
  };
  const step = {
    title: "واحد",
    text: "نص $x$",
    preset: "paper-1d",
    hide: ["floor", "data"],
    omit: ["bound"],
    lock: ["sigma"],
    controls: ["lambda", "sigma"],
  };
  await pupil.give({ lang: "ar", title: "درس", labels, steps: [step] });
  await pupil.at("واحد");
  assert.equal(await pupil.panel.getAttribute("dir"), "rtl");
  for (const name of ["مصدر", "خطوة", "رجوع"]) await pupil.button(name).waitFor();
  await pupil.text("غرامة");
  assert.deepEqual(Object.keys(await pupil.readout()), ["Status", "Iteration", "Vertices", "فجوة", "Cost"]);
  assert.equal((await pupil.button("Bound").count()) + (await pupil.tab("Your data").count()), 0);
  assert.ok((await pupil.setting("sigma").isDisabled()) && (await pupil.setting("lambda").isEnabled()));

  await pupil.tab("Explore").click();
  await pupil.button("Bound").waitFor();
  assert.ok("Floor" in (await pupil.readout()) && (await pupil.setting("sigma").isEnabled()));
});

test("the examples in the manual open", async (t) => {
  const manual = readFileSync(new URL("../docs/lessons.md", import.meta.url), "utf8");
  const examples = [...manual.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));
  assert.ok(examples.length >= 2);
  const { pupil } = await openLesson(t, "");
  for (const lesson of examples) {
    await pupil.give(lesson);
    await pupil.at(lesson.steps[0].title);
  }
});
