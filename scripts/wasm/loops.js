// Orders a control-flow graph as nested loops.

/**
 * A loop's first item is its header. Every edge goes forward, or to the header of a loop around it.
 * @typedef {number | Item[]} Item A node, or a loop.
 */

/** @param {Item} item @returns {number[]} */
export const nodesOf = (item) => (typeof item === "number" ? [item] : item.flatMap(nodesOf));

/**
 * Finds the strongly connected components by Tarjan's method, and then those
 * within each, once the edges to its header are gone.
 * @param {number[][]} successors A node's last successor follows it where it can.
 * @param {Iterable<number>} roots
 * @param {Set<number>} [within] The nodes that edges may lead to.
 * @returns {Item[]}
 */
export function nestLoops(successors, roots, within) {
  /** @type {Item[]} */
  const items = [];
  /** @type {number[]} */
  const stack = [];
  /** A node's place on the stack; infinite once it is in an item. @type {Map<number, number>} */
  const places = new Map();

  /** @param {number} node @returns {number} The lowest place that the node's edges lead back to. */
  function visit(node) {
    const place = stack.push(node) - 1;
    places.set(node, place);
    let low = Number.POSITIVE_INFINITY;
    for (const next of successors[node]) {
      if (!within || within.has(next)) low = Math.min(low, places.get(next) ?? visit(next));
    }
    if (low < place) return low;
    const component = stack.splice(place);
    for (const member of component) places.set(member, Number.POSITIVE_INFINITY);
    items.push(low === place ? nestLoops(successors, [node], new Set(component.slice(1))) : node);
    return Number.POSITIVE_INFINITY;
  }

  for (const root of roots) if (!places.has(root)) visit(root);
  return items.reverse();
}
