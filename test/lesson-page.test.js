// The Lesson tab, as a student meets it.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { fileOf, openLesson, PHONE, Pupil } from "./lesson-support.js";
import { dist, openPage } from "./support/browser.js";
import { PAPER_1D } from "./support/grid.js";

const TOUR = fileOf("tour");

async function violations(page) {
  await page.evaluate(`window.axe || (() => {${axe.source}})()`);
  const found = await page.evaluate(async () => (await window.axe.run()).violations);
  return found.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

for (const name of ["tour", "theorem", "exercises"]) {
  test(`${name}: on a phone every step has its figure and text in view, and passes axe`, async (t) => {
    const lesson = fileOf(name);
    const colorScheme = name === "theorem" ? "dark" : "light";
    const { page, pupil } = await openLesson(t, `#lesson=${name}`, { ...PHONE, colorScheme });
    for (const [index, { title }] of lesson.steps.entries()) {
      if (index > 0) await pupil.button("Next").tap();
      await pupil.at(title);
      await pupil.panel.locator(".task").scrollIntoViewIfNeeded();
      await pupil.drawn();
      const figure = await pupil.element.locator(".picture, .stage > .charts").first().boundingBox();
      const text = await pupil.panel.boundingBox();
      assert.ok(
        figure.y >= -1 && figure.height >= 240 && figure.y + figure.height <= text.y,
        `${title}: ${JSON.stringify(figure)}`,
      );
      assert.ok(text.height >= 240 && text.y + text.height <= PHONE.viewport.height + 1, title);
      const spills = (part) => part.scrollWidth > part.clientWidth + 1;
      for (const part of await pupil.element.locator(".stage, .lesson-page, .display").all())
        assert.equal(await part.evaluate(spills), false, title);
      assert.deepEqual(await violations(page), [], title);
    }
    assert.equal(await pupil.panel.locator("[name=lesson] :checked").textContent(), lesson.title);
  });
}

test("nothing is on show before the step of the tour that explains it", async (t) => {
  const firstIn = {
    "\\bfit\\b": 2,
    "\\bcost|λ": 3,
    "certificate|η": 4,
    "floor|\\bgap": 5,
    "vertex|vertices|\\bcell|atom|iteration": 6,
    level: 7,
    "bound|candidate": 8,
    polish: 11,
    "spike\\b|ceiling|objective|selector|gradient": Number.POSITIVE_INFINITY,
  };
  const { pupil } = await openLesson(t, "#lesson=tour");
  await pupil.at(TOUR.steps[0].title);
  for (let number = 1; number <= TOUR.steps.length; number++) {
    await pupil.goTo(TOUR, number);
    await pupil.drawn();
    const shown = (await pupil.element.locator(".stage, .lesson .prose").allInnerTexts())
      .join(" ")
      .normalize("NFKC");
    for (const [word, first] of Object.entries(firstIn))
      if (number <= first)
        assert.equal(new RegExp(word, "i").test(shown), number === first, `${word} in step ${number}`);
  }
});

test("a term lights up its marks by pointer, key and finger", async (t) => {
  const { page, pupil } = await openLesson(t, "#lesson=tour&step=3", { hasTouch: true });
  await pupil.at(TOUR.steps[2].title);
  const picture = async () => {
    await pupil.drawn();
    return pupil
      .picture()
      .locator("canvas")
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  };
  const term = (name) => pupil.panel.locator(`.display [data-term="${name}"]`);
  const plain = await picture();
  await term("fit").hover();
  const lit = await picture();
  assert.ok(lit !== plain);
  await page.mouse.move(0, 0);
  assert.ok((await picture()) === plain);

  await term("fit").focus();
  assert.ok((await picture()) === lit);
  await page.keyboard.press("Tab");
  assert.ok(![lit, plain].includes(await picture()), "the next term is the data");

  await term("fit").tap();
  assert.ok((await picture()) === lit);
  await term("fit").tap();
  assert.ok((await picture()) === plain);

  await term("cost").tap();
  assert.equal(
    await pupil.element.locator(".readout-cost").evaluate((entry) => getComputedStyle(entry).outlineStyle),
    "solid",
  );
  assert.deepEqual(await violations(page), []);
});

test("the tab replaces an example at once, asks before an edited scene, and gives that back", async (t) => {
  const { page, pupil } = await openLesson(t, "#preset=paper-1d");
  await pupil.solved();
  await pupil.tab("Lesson").click();
  await pupil.at(TOUR.steps[0].title);

  await pupil.tab("Explore").click();
  await pupil.type("lambda", "7");
  await pupil.until(({ scene }) => scene.lambda === 7);
  await pupil.tab("Lesson").click();
  await page.waitForURL(/lesson=tour&(?!step)/);
  await page.reload();
  await pupil.button("Show the lesson’s scene").waitFor();
  assert.equal((await pupil.scene()).lambda, 7);
  assert.deepEqual(await violations(page), []);

  await pupil.button("Show the lesson’s scene").press("Enter");
  await pupil.at(TOUR.steps[0].title);
  await pupil.button("Next").press("Enter");
  await pupil.at(TOUR.steps[1].title);
  await pupil.panel.locator("[name=lesson]").selectOption("exercises");
  await pupil.at(fileOf("exercises").steps[0].title);
  await pupil.button("Back to my scene").click();
  await pupil.solved((scene) => scene.lambda === 7);
});

test("links to the first release's seven steps open their scenes, beside the step that tells of them", async (t) => {
  const { page, pupil, url } = await openLesson(t, "");
  const released = [
    [/through a blur/, 2, 0],
    [/grid do the guessing/, 1, 4],
    [/grid do the guessing/, 1, 5],
    [/A bound/, 1, 6],
    [/in the plane/, 2, 15],
    [/the proof/, 2, 15],
    [/fine grid everywhere/, 2],
  ];
  for (const [index, [title, dimension, rows]] of released.entries()) {
    await page.goto(`${url}#v=1&tab=lesson&step=${index + 1}`);
    await pupil.at(title);
    if (rows === undefined) await pupil.element.locator(".pane").nth(1).waitFor();
    else
      await pupil.until(
        ({ scene, result }, [d, n]) => scene.samples.length === d && result.history.length === n,
        [dimension, rows],
      );
  }
  await page.goto(`${url}#v=1&tab=lesson&step=4&at=2&scene=${JSON.stringify({ ...PAPER_1D, lambda: 5 })}`);
  await pupil.at(/A bound/);
  await pupil.until(({ scene, result }) => scene.lambda === 5 && result.history.length === 3);
});

test("a clicker turns the steps, in the single file", async (t) => {
  const page = await openPage(t, `${pathToFileURL(join(dist, "spikegrid.html"))}#lesson=tour`);
  const pupil = new Pupil(page);
  await pupil.at(TOUR.steps[0].title);
  await pupil.button("Present").click();
  for (const key of ["PageDown", "PageDown", "PageDown", "PageUp"]) await page.keyboard.press(key);
  await pupil.at(TOUR.steps[2].title);
});
