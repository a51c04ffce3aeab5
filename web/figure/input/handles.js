/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Board } from "../board.js"
 * @import { Group } from "../edits.js"
 * @import { Panel, Pixel } from "../geometry.js"
 * @import { Model } from "../model.js"
 * @import { Options } from "../types.js"
 * @import { Navigation } from "./navigation.js"
 */

import { guard } from "lit/directives/guard.js";
import { html, nothing, render } from "lit/html.js";
import { h, uniqueId } from "../../ui/dom.js";
import { OVERHANG } from "../draw/plane.js";
import { created, createdAt, describe, dragged, emptySpot, reweighted, rounded, shifted } from "../edits.js";
import { contains, grow, inside, middle, place } from "../geometry.js";
import { toggled } from "../marks.js";
import { editor } from "./editor.js";
import { ARROWS, followPointer, keys, onTap, pixelOf, slackOf } from "./events.js";

/** Past this many, handles shrink, share one tab stop, and keep to one panel. */
const MANY = 24;

const HELP =
  "Arrow keys move it, finer with Shift. Delete removes it, and N and P go to the next and the previous one.";
const WEIGHT_HELP = " Plus and minus change its weight, and Enter opens its controls.";

/**
 * A button over each item of a group, to drag or to steer with the keyboard. Where several panels
 * show the items, those after the first have twins, for the pointer alone.
 */
export class Handles {
  #board;
  #navigation;
  #groupOf;
  #node = h("div");
  #help = uniqueId();
  /** @type {number | null} */
  #selected = null;
  #tabStop = 0;
  #touched = false;
  /** @type {(() => void) | null} */
  #endDrag = null;

  /**
   * @param {Board} board
   * @param {Navigation} navigation
   * @param {(model: Model, options: Options) => Group} groupOf
   */
  constructor(board, navigation, groupOf) {
    this.#board = board;
    this.#navigation = navigation;
    this.#groupOf = groupOf;
    this.#node.addEventListener("focusout", ({ relatedTarget }) => {
      if (!(relatedTarget instanceof Node && this.#node.contains(relatedTarget))) this.#select(null);
    });
    board.node.append(this.#node);
    onTap(board.node, (pixel) => this.group?.kind === "guess" && this.add(pixel));
    board.node.addEventListener("dblclick", (event) => {
      const given = this.group?.kind === "truth" || this.group?.kind === "points";
      if (given && event.target instanceof HTMLCanvasElement && !board.options.splitting)
        this.add(pixelOf(board.node, event));
    });
  }

  get group() {
    const { model, options } = this.#board;
    return model && this.#groupOf(model, options);
  }

  /** Adds an item under a pixel. Without one, a guess goes where it is asked for, and others where there is room. @param {Pixel} [pixel] */
  add(pixel) {
    const [board, group] = [this.#board, this.group];
    const { model, view, plane } = board;
    const panel = pixel ? board.panelAt(pixel) : group && board.panelsWith(group.cargo)[0];
    if (!model || !panel || !group?.editable || !board.marks.lists(group.mark)) return;
    const { items } = group;
    const hint = model.guess && board.marks.shows("peak") && model.frame?.peakAt;
    const item = pixel
      ? createdAt(model, group, panel, plane.anchor, pixel)
      : created(model, group, rounded(panel, hint || emptySpot(items, panel, plane.anchor)));
    if (view.hidden.includes(group.mark)) board.move(toggled(view, group.mark));
    board.edit(group, [...items, item]);
    this.update();
    this.#focus(items.length);
    board.options.onAnnounce(
      `Added ${describe(model, { ...group, items: [...items, item] }, items.length, view.zoom)}.`,
    );
  }

  /** Puts the handles where the last drawing put the items. */
  update() {
    const [board, group] = [this.#board, this.group];
    const { model, dragging } = board;
    const panels = group && board.marks.shows(group.mark) ? board.panelsWith(group.cargo) : [];
    if (!model || !group || panels.length === 0) return void render(nothing, this.#node);
    const { items, editable, kind } = group;
    const [index, many] = [this.#selected ?? -1, items.length > MANY];
    const actions = {
      change: (/** @type {Spike} */ spike) => this.#change(index, spike),
      remove: () => this.#remove(index),
      zoom: () => this.#zoom(index),
      leave: () => this.#focus(index),
    };
    render(
      html`${panels
        .slice(0, many ? 1 : undefined)
        .map(
          (panel, twin) =>
            html`<div class="sg-figure-handles" data-kind=${kind} ?data-many=${many} ?data-editable=${editable}>${items.map(
              (_, i) => this.#handle(model, group, panel, twin, i),
            )}</div>`,
        )}
      ${items[index] && editable && kind !== "starts" && !dragging ? editor(board, model, group, index, actions) : nothing}
      ${this.#cue(group, panels[0])}
      <p id=${this.#help} hidden>${HELP}${kind === "starts" ? "" : WEIGHT_HELP}</p>`,
      this.#node,
    );
  }

  dispose() {
    this.#endDrag?.();
  }

  /**
   * Where an item's handle goes; null if it is out of sight.
   *
   * @param {Panel} panel
   * @param {Spike} item
   */
  #pixel(panel, item) {
    const { zoom } = this.#board.view;
    const at = place(panel, item);
    if (panel.axes.length === 1) at[1] = inside(panel.rect, at)[1];
    const sight = grow(panel.rect, zoom === 1 ? Math.min(OVERHANG, panel.rect.x) : 1);
    return zoom === 1 || contains(sight, at) ? inside(sight, at) : null;
  }

  /** @type {(model: Model, group: Group, panel: Panel, twin: number, index: number) => unknown} */
  #handle(model, group, panel, twin, index) {
    const { items, editable } = group;
    // A source outside the domain is drawn beside the first panel only.
    const outside = twin > 0 && items[index].position.some((x) => x < 0 || x > 1);
    const at = outside ? null : this.#pixel(panel, items[index]);
    const [x, y] = at ?? middle(panel.rect);
    const selected = index === this.#selected;
    const zoom = selected ? this.#board.view.zoom : 1;
    const stop = items.length <= MANY || index === Math.min(this.#tabStop, items.length - 1);
    const { position, weight } = items[index];
    const name = guard([...position, weight, zoom, group.kind, model.setup], () =>
      describe(model, group, index, zoom),
    );
    // A screen reader activates a button with a click that no pointer led up to.
    return html`<div class="sg-figure-handle" role=${twin ? nothing : "button"} tabindex=${twin ? nothing : stop ? 0 : -1}
      aria-label=${twin ? nothing : name} aria-describedby=${editable && !twin ? this.#help : nothing}
      ?data-away=${!at} ?data-selected=${selected} .style=${`transform: translate(${x}px, ${y}px)`}
      @focus=${(/** @type {Event & {target: Element}} */ { target }) => this.#select(index, target.matches(":focus-visible"))}
      @pointerdown=${(/** @type {PointerEvent} */ press) => this.#press(index, twin, press)}
      @click=${(/** @type {MouseEvent} */ { detail }) => detail === 0 && this.#focus(index)}
      @dblclick=${() => group.kind !== "guess" && this.#zoom(index)}
      @keydown=${keys((event) => this.#key(index, event))}></div>`;
  }

  /** @param {Group} group @param {Panel} panel */
  #cue({ items, editable, kind }, panel) {
    const { options, say } = this.#board;
    const at =
      options.cue &&
      editable &&
      kind !== "starts" &&
      !this.#touched &&
      items[0] &&
      this.#pixel(panel, items[0]);
    if (!at) return nothing;
    return html`<div class="sg-figure-cue" aria-hidden="true" .style=${`left: ${at[0]}px; top: ${at[1]}px`}><span>${say("cue")}</span></div>`;
  }

  /** @param {number} index */
  #focus(index) {
    /** @type {NodeListOf<HTMLElement>} */
    const handles = this.#node.querySelectorAll(".sg-figure-handle[role]");
    (handles[index] ?? this.#board.node).focus({ preventScroll: true });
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
    const item = this.group?.items[index];
    if (reveal && item) this.#navigation.reveal(item.position);
  }

  /**
   * @param {number} index
   * @param {number} twin Which of the panels it is in.
   * @param {PointerEvent} press
   */
  #press(index, twin, press) {
    const [board, first] = [this.#board, this.group];
    const start = first?.items[index];
    if (press.button !== 0 || this.#endDrag || !first || !start) return;
    const panel = board.panelsWith(first.cargo)[twin];
    // The browser would select text, and scroll to the focus.
    press.preventDefault();
    this.#touched = true;
    this.#focus(index);
    this.#select(index);
    this.#navigation.stop();
    this.#navigation.slice(start.position);
    if (!first.editable) return;
    const [from, grabbed] = [place(panel, start), pixelOf(board.node, press)];

    /** @param {Pixel} pixel */
    const move = ([x, y]) => {
      const [dx, dy] = [x - grabbed[0], y - grabbed[1]];
      const [{ model }, group] = [board, this.group];
      if (!board.dragging && Math.hypot(dx, dy) < slackOf(press)) return;
      if (
        !model ||
        group?.kind !== first.kind ||
        group.items[index]?.position.length !== start.position.length
      )
        return;
      board.dragging ||= board.drawing.heights ?? true;
      const to = inside(grow(panel.rect, board.view.zoom === 1 ? OVERHANG : 0), [from[0] + dx, from[1] + dy]);
      const now = board.panelsWith(group.cargo)[twin] ?? panel;
      board.edit(group, group.items.with(index, dragged(model, now, start, to)), false);
    };
    this.#endDrag = followPointer(board.node, press, move, () => {
      this.#endDrag = null;
      if (!board.dragging) return;
      board.dragging = false;
      if (this.group) board.edit(this.group, this.group.items);
    });
  }

  /**
   * @param {number} index
   * @param {KeyboardEvent} event
   */
  #key(index, { key, code, shiftKey }) {
    const [board, group] = [this.#board, this.group];
    const { model, view } = board;
    const [panel, item] = [group && board.panelsWith(group.cargo)[0], group?.items[index]];
    if (!model || !group || !panel || !item) return false;
    const { items } = group;
    const letter = key.toLowerCase();
    const fine = shiftKey ? 0.1 : 1;
    const step = (0.01 * fine) / view.zoom;
    const arrow = ARROWS[key];
    /** @type {(axis: number, by: number) => void} */
    const shift = (axis, by) => this.#change(index, shifted(item, axis, by));
    /** @param {number} steps */
    const weigh = (steps) => this.#change(index, reweighted(model, items, index, steps));

    if (letter === "n" || letter === "p")
      this.#focus((index + (letter === "n" ? 1 : items.length - 1)) % items.length);
    else if (letter === "z") this.#zoom(index);
    else if (key === "Escape") this.#focus(-1);
    else if (!group.editable) return false;
    else if (arrow?.[0]) shift(panel.axes[0], arrow[0] * step);
    else if (arrow && panel.axes.length > 1) shift(panel.axes[1], arrow[1] * Math.sign(panel.y.gain) * step);
    else if (model.dimension === 3 && (key === "PageUp" || key === "PageDown"))
      shift(board.plane.sliceAxis, key === "PageUp" ? step : -step);
    else if (key === "Delete" || key === "Backspace") this.#remove(index);
    else if (group.kind === "starts") return Boolean(arrow);
    else if (arrow) weigh(-arrow[1] * fine);
    // Most layouts need Shift for a plus, so there it cannot also mean a finer step.
    else if (key === "+" || key === "=") weigh(code === "NumpadAdd" ? fine : 1);
    else if (key === "-" || key === "_") weigh(-fine);
    else if (letter === "a") this.add();
    else if (key === "Enter" || key === " ") this.#type();
    else return false;
    return true;
  }

  #type() {
    this.update();
    const field = this.#node.querySelector("input");
    field?.focus({ preventScroll: true });
    field?.select();
  }

  /**
   * @param {number} index
   * @param {Spike} item
   */
  #change(index, item) {
    const [board, group] = [this.#board, this.group];
    if (!board.model || !group?.items[index]) return;
    const items = group.items.with(index, item);
    this.#touched = true;
    board.edit(group, items);
    this.#navigation.reveal(item.position);
    // The controls must not act on the old item, if used again within this frame.
    this.update();
    board.options.onAnnounce(describe(board.model, { ...group, items }, index, board.view.zoom));
  }

  /** @param {number} index */
  #remove(index) {
    const [{ options }, group] = [this.#board, this.group];
    if (!group) return;
    const { items, name, fewest } = group;
    if (items.length <= fewest) return options.onAnnounce(`There must be at least ${fewest}.`);
    this.#board.edit(group, items.toSpliced(index, 1));
    this.#focus(Math.min(index, items.length - 2));
    this.update();
    options.onAnnounce(`Deleted ${name} ${index + 1}.`);
  }

  /** @param {number} index */
  #zoom(index) {
    const item = this.group?.items[index];
    if (item) this.#navigation.zoomToSource(item.position);
  }
}
