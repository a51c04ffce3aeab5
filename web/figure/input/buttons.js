import { button, h, setAttribute } from "../../ui/dom.js";

const ICONS = {
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  zoomIn: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3 14 14M7 5v4M5 7h4",
  zoomOut: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3 14 14M5 7h4",
  whole: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  target: "M12.5 8a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM8 1v4M8 11v4M1 8h4M11 8h4",
  flip: "M8 2.5v7M4.5 6h7M4.5 13h7",
  bin: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
};

/**
 * A button that shows an icon and, if `caption` is given, that text beside it.
 *
 * @param {string} name Its accessible name and tooltip.
 * @param {keyof typeof ICONS} icon
 * @param {() => void} action
 * @param {string} [caption]
 */
export function iconButton(name, icon, action, caption) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICONS[icon]);
  const content = [svg, caption && h("span", {}, caption)];
  return button(content, action, { class: "sg-figure-button", title: name, "aria-label": name });
}

/**
 * A row of buttons of which one is pressed.
 *
 * @param {string} name The group's accessible name.
 * @param {(value: string) => void} onChoose
 */
export function segmented(name, onChoose) {
  const node = h("div", { class: "sg-segmented", role: "group", "aria-label": name });
  /** @type {HTMLButtonElement[]} */
  let buttons = [];
  return {
    node,
    /**
     * @param {Record<string, string>} choices Their labels, by value.
     * @param {string} chosen
     */
    update(choices, chosen) {
      if (String(buttons.map(({ value }) => value)) !== String(Object.keys(choices))) {
        buttons = Object.entries(choices).map(([value, label]) =>
          button(label, () => onChoose(value), { class: null, value }),
        );
        node.replaceChildren(...buttons);
      }
      for (const choice of buttons) setAttribute(choice, "aria-pressed", String(choice.value === chosen));
    },
  };
}
