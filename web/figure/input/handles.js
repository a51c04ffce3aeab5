/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Board } from "../board.js"
 * @import { Pixel } from "../geometry.js"
 * @import { Navigation } from "./navigation.js"
 */
import { h, setAttribute, uniqueId } from "../../ui/dom.js";
import { OVERHANG } from "../draw/plane.js";
import { created, describe, dragged, emptySpot, nounOf, reweighted, shifted } from "../edits.js";
import { bottom, clamp, contains, grow, middle, place, right } from "../geometry.js";
import { ARROWS, followPointer, onKeys, pixelOf } from "./events.js";
import { Handle } from "./handle.js";
import { SpikeEditor } from "./spike-editor.js";

/** Past this many, handles shrink and share one tab stop. */
const MANY = 24;

/** Handles made per frame, so that hundreds of them do not make one long task. */
const BATCH = 60;

/** A cubic through fewer points is not determined. */
const FEWEST_POINTS = 4;

const HELP =
  "Arrow keys move it, finer with Shift. Plus and minus change its weight, Enter opens its controls, " +
  "Delete removes it, and N and P go to the next and the previous one.";

/** A button over each true spike, to drag or to steer with the keyboard. */
export class Handles {
  #board;
  #navigation;
  #editor;
  #layer = h("div", { class: "sg-figure-handles" });
  #help = h("p", { id: uniqueId(), hidden: true }, HELP);
  /** @type {Handle[]} */
  #handles = [];
  /** @type {number | null} */
  #selected = null;
  #tabStop = 0;
  #nextBatch = 0;
  /** @type {(() => void) | null} */
  #endDrag = null;

  /**
   * @param {Board} board
   * @param {Navigation} navigation
   */
  constructor(board, navigation) {
    this.#board = board;
    this.#navigation = navigation;
    this.#editor = new SpikeEditor(board, {
      change: (index, spike) => this.#change(index, spike),
      remove: (index) => this.#remove(index),
      zoom: (index) => this.#zoom(index),
      leave: (index) => this.#focus(index),
    });
    const group = h("div", {}, this.#layer, this.#editor.node, this.#help);
    group.addEventListener("focusout", ({ relatedTarget }) => {
      if (!(relatedTarget instanceof Node && group.contains(relatedTarget))) this.#select(null);
    });
    board.node.append(group);
    board.node.addEventListener("dblclick", (event) => {
      const pixel = pixelOf(board.node, event);
      if (event.target instanceof HTMLCanvasElement && board.panelAt(pixel)) this.add(pixel);
    });
  }

  get #spikes() {
    return this.#board.model?.handles ?? [];
  }

  /** Adds a spike under a pixel, or where there is room. @param {Pixel} [pixel] */
  add(pixel) {
    const board = this.#board;
    const { model, drawing } = board;
    const panel = (pixel && board.panelAt(pixel)) ?? drawing.panels[0];
    if (!model || !panel || !board.editable) return;
    const byHeight = pixel !== undefined && panel === drawing.panels[0];
    const index = model.handles.length;
    if (board.view.hidden.includes("truth"))
      board.move({ hidden: board.view.hidden.filter((mark) => mark !== "truth") });
    board.edit([
      ...model.handles,
      created(model, panel, board.anchor, pixel ?? emptySpot(model, panel), byHeight),
    ]);
    this.update();
    this.#focus(index);
    board.options.onAnnounce(`Added ${nounOf(model).toLowerCase()} ${index + 1}.`);
  }

  /** Puts the handles where the last drawing put the spikes. */
  update() {
    const { model, view, drawing, editable } = this.#board;
    const panel = drawing.panels[0];
    const spikes = panel && !view.hidden.includes("truth") ? this.#spikes : [];
    const handles = this.#handles;
    while (handles.length > spikes.length) handles.pop()?.node.remove();
    for (let made = 0; made < BATCH && handles.length < spikes.length; made++)
      handles.push(this.#create(handles.length));
    cancelAnimationFrame(this.#nextBatch);
    if (handles.length < spikes.length) this.#nextBatch = requestAnimationFrame(() => this.update());
    if (this.#selected !== null && this.#selected >= spikes.length) this.#selected = null;
    if (!model || !panel) return this.#editor.update(null);

    const many = spikes.length > MANY;
    setAttribute(this.#layer, "data-many", many);
    setAttribute(this.#layer, "data-editable", editable);
    const sight = grow(panel.rect, view.zoom === 1 ? OVERHANG : 1);
    const context = JSON.stringify([model.units, model.spline]);
    for (const [index, handle] of handles.entries()) {
      const [x, y] = place(panel, spikes[index]);
      const selected = index === this.#selected;
      const zoom = selected ? view.zoom : 1;
      const away = view.zoom > 1 && !contains(sight, [x, y]);
      // Those out of sight wait in one place, and cost nothing as the view moves.
      handle.moveTo(
        away
          ? middle(sight)
          : [clamp(x, Math.max(sight.x, 6), right(sight)), clamp(y, sight.y, bottom(sight))],
      );
      handle.name(spikes[index], context + zoom, () => describe(model, index, zoom));
      handle.set({
        "data-away": away,
        "data-selected": selected,
        "aria-describedby": editable && this.#help.id,
        tabindex: !many || index === Math.min(this.#tabStop, spikes.length - 1) ? 0 : -1,
      });
    }
    this.#editor.update(this.#selected);
  }

  dispose() {
    this.#endDrag?.();
    cancelAnimationFrame(this.#nextBatch);
  }

  /** @param {number} index */
  #create(index) {
    const handle = new Handle();
    const { node } = handle;
    node.addEventListener("focus", () => this.#select(index, node.matches(":focus-visible")));
    node.addEventListener("pointerdown", (event) => this.#press(index, event));
    node.addEventListener("dblclick", () => this.#zoom(index));
    // A screen reader activates a button with a click that no pointer led up to.
    node.addEventListener("click", ({ detail }) => detail === 0 && this.#focus(index));
    onKeys(node, (event) => this.#key(index, event));
    this.#layer.append(node);
    return handle;
  }

  /** @param {number} index */
  #focus(index) {
    (this.#handles[index] ?? this.#board).node.focus({ preventScroll: true });
  }

  /**
   * @param {number | null} index
   * @param {boolean} [reveal] Whether to bring it into view.
   */
  #select(index, reveal = false) {
    this.#selected = index;
    this.#board.invalidate();
    if (index === null) return;
    this.#tabStop = index;
    if (reveal) this.#navigation.reveal(this.#spikes[index].position);
  }

  /**
   * @param {number} index
   * @param {PointerEvent} press
   */
  #press(index, press) {
    const board = this.#board;
    const panel = board.drawing.panels[0];
    const start = this.#spikes[index];
    if (press.button !== 0 || this.#endDrag || !start) return;
    // The browser would select text, and scroll to the focus.
    press.preventDefault();
    this.#focus(index);
    this.#select(index);
    this.#navigation.stop();
    this.#navigation.slice(start.position);
    if (!board.editable) return;
    const [from, grabbed] = [place(panel, start), pixelOf(board.node, press)];

    /** @param {Pixel} pixel */
    const move = ([x, y]) => {
      const [dx, dy] = [x - grabbed[0], y - grabbed[1]];
      const { model } = board;
      if (!board.dragging && Math.hypot(dx, dy) < (press.pointerType === "touch" ? 5 : 2)) return;
      if (model?.dimension !== start.position.length || index >= model.handles.length) return;
      board.dragging ||= board.drawing.heights ?? true;
      const reach = board.view.zoom === 1 ? grow(panel.rect, OVERHANG) : panel.rect;
      /** @type {Pixel} */
      const to = [clamp(from[0] + dx, reach.x, right(reach)), clamp(from[1] + dy, reach.y, bottom(reach))];
      board.edit(
        model.handles.with(index, dragged(model, board.drawing.panels[0] ?? panel, start, to)),
        false,
      );
    };
    this.#endDrag = followPointer(board.node, press, move, () => {
      this.#endDrag = null;
      if (!board.dragging) return;
      board.dragging = false;
      board.edit(this.#spikes);
    });
  }

  /**
   * @param {number} index
   * @param {KeyboardEvent} event
   */
  #key(index, { key, code, shiftKey }) {
    const { model, view, drawing, editable } = this.#board;
    const [panel, spike] = [drawing.panels[0], this.#spikes[index]];
    if (!model || !panel || !spike) return false;
    const count = this.#spikes.length;
    const letter = key.toLowerCase();
    const fine = shiftKey ? 0.1 : 1;
    const step = (0.01 * fine) / view.zoom;
    const arrow = ARROWS[key];

    if (letter === "n" || letter === "p") this.#focus((index + (letter === "n" ? 1 : count - 1)) % count);
    else if (letter === "z") this.#zoom(index);
    else if (key === "Escape") this.#focus(-1);
    else if (!editable) return false;
    else if (arrow?.[0]) this.#change(index, shifted(spike, panel.axes[0], arrow[0] * step));
    else if (arrow && model.dimension === 1) this.#change(index, reweighted(model, spike, -arrow[1] * fine));
    else if (arrow)
      this.#change(index, shifted(spike, panel.axes[1], arrow[1] * Math.sign(panel.y.gain) * step));
    else if (model.dimension === 3 && (key === "PageUp" || key === "PageDown")) {
      this.#change(index, shifted(spike, view.sliceAxis, key === "PageUp" ? step : -step));
    }
    // Most layouts need Shift for a plus, so there it cannot also mean a finer step.
    else if (key === "+" || key === "=")
      this.#change(index, reweighted(model, spike, code === "NumpadAdd" ? fine : 1));
    else if (key === "-" || key === "_") this.#change(index, reweighted(model, spike, -fine));
    else if (key === "Delete" || key === "Backspace") this.#remove(index);
    else if (key === "Enter" || key === " ") this.#editor.focus(index);
    else return false;
    return true;
  }

  /**
   * @param {number} index
   * @param {Spike} spike
   */
  #change(index, spike) {
    const board = this.#board;
    board.edit(this.#spikes.with(index, spike));
    this.#navigation.reveal(spike.position);
    if (board.model?.handles[index]) board.options.onAnnounce(describe(board.model, index, board.view.zoom));
  }

  /** @param {number} index */
  #remove(index) {
    const { model, options } = this.#board;
    if (!model) return;
    if (model.spline && model.handles.length <= FEWEST_POINTS) {
      return options.onAnnounce(`A spline needs at least ${FEWEST_POINTS} points.`);
    }
    this.#board.edit(model.handles.toSpliced(index, 1));
    this.#focus(Math.min(index, model.handles.length - 2));
    this.update();
    options.onAnnounce(`Deleted ${nounOf(model).toLowerCase()} ${index + 1}.`);
  }

  /** @param {number} index */
  #zoom(index) {
    this.#navigation.zoomToSource(this.#spikes[index].position);
  }
}
