/** @import { Context, Part } from "../element/context.js" */
/** @import { Scene, Spike } from "../solver/types.js" */
/** @import { State } from "../state/store.js" */
import { axisNames, fileUnits } from "../state/draft.js";
import { button, fold, h, setAttribute, show } from "../ui/dom.js";
import { iconButton } from "../ui/icons.js";
import { pagedTable } from "../ui/paged-table.js";
import { numberInput } from "./number-input.js";

/**
 * The true spikes as a table of numbers: the exact way to do what the figure's handles do.
 * @param {Context} context
 * @returns {Part}
 */
export function createSpikeEditor({ session, announce }) {
  const current = () => session.state.scene.spikes ?? [];

  const add = button("Add a spike", () => {
    session.edit({ spikes: [...current(), freshSpike(session.state.scene)] });
    announce(`Added spike ${current().length}.`);
  });

  /** @param {number} index */
  function remove(index) {
    session.edit({ spikes: current().toSpliced(index, 1) });
    announce(`Deleted spike ${index + 1}.`);
    if (index === current().length) add.focus({ preventScroll: true });
  }

  /**
   * @param {number} index
   * @param {string[]} columns The axes, then the weight.
   */
  function createRow(index, columns) {
    const paths = columns.map((_, c) => `spikes[${index}].${c < columns.length - 1 ? "position" : "weight"}`);
    const cells = columns.map((column, c) => {
      const name = `${column} of spike ${index + 1}`;
      const cell = numberInput(
        { name },
        {
          onValue(value) {
            const { position, weight } = current()[index];
            const { origin = 0, length = 1 } = session.state.scene.axes?.[c] ?? {};
            const spike =
              c < position.length
                ? { position: position.with(c, (Number(value) - origin) / length), weight }
                : { position, weight: Number(value) };
            session.edit({ spikes: current().with(index, spike) });
          },
          onUnreadable: () => session.report({ message: `The ${name} needs a number.`, field: paths[c] }),
        },
      );
      cell.input.setAttribute("aria-label", name);
      return cell;
    });
    return {
      cells: [
        ...cells.map(({ input }) => input),
        iconButton("close", `Delete spike ${index + 1}`, () => remove(index)),
      ],
      /** @param {Spike} spike */
      render({ position, weight }) {
        const { scene, problem } = session.state;
        for (const [c, value] of [...fileUnits(scene, position), weight].entries())
          cells[c].render(value, undefined, problem?.field?.startsWith(paths[c]) ?? false);
      },
    };
  }

  const table = pagedTable("True spikes", createRow);
  const fields = h("fieldset", { class: "stack" }, table.element, h("div", { class: "row" }, add));
  const element = fold("True spikes", fields);

  /** @param {State} state */
  function render({ scene, hidden, locked, phase }) {
    show(element, !scene.measurements && !hidden.has("spikes"));
    if (!element.open) return;
    setAttribute(fields, "disabled", phase !== "ready" || locked.has("spikes"));
    table.render([...axisNames(scene), "weight"], scene.spikes ?? []);
  }

  element.addEventListener("toggle", () => render(session.state));
  return { element, render };
}

/**
 * A spike as strong as the last, where there is most room along the diagonal.
 * @param {Scene} scene
 * @returns {Spike}
 */
function freshSpike({ samples, spikes = [] }) {
  const room = (/** @type {number} */ t) =>
    spikes.reduce((least, { position }) => Math.min(least, Math.hypot(...position.map((x) => x - t))), 1);
  const best = [0.5, 0.2, 0.8, 0.35, 0.65].reduce((a, b) => (room(b) > room(a) ? b : a));
  return { position: samples.map(() => best), weight: Math.abs(spikes.at(-1)?.weight ?? 5) };
}
