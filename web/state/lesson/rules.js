// Small rules for the values of a JSON file. Each returns what it accepts, or throws a Fault.

/** @typedef {(value: any) => unknown} Rule */

/** What is wrong with a value, and the fields and indices that lead to it. */
export class Fault extends Error {
  /** @param {string} message @param {(string | number)[]} [path] */
  constructor(message, path = []) {
    super(message);
    this.path = path;
  }
}

/** @param {unknown} value */
function quote(value) {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

/** @param {string} what @param {(value: any) => unknown} holds @returns {Rule} */
export const rule = (what, holds) => (value) => {
  if (holds(value)) return value;
  throw new Fault(
    value === undefined ? `is missing; it must be ${what}` : `must be ${what}, not ${quote(value)}`,
  );
};

/** @param {string | number} key @param {Rule} check @param {unknown} value */
function under(key, check, value) {
  try {
    return check(value);
  } catch (error) {
    const { message, path = [] } = Object(error);
    throw new Fault(message, [key, ...path]);
  }
}

export const object = rule("an object", (value) => Object(value) === value && !Array.isArray(value));
export const number = rule("a number", Number.isFinite);
export const flag = rule("true or false", (value) => typeof value === "boolean");

/** @param {number} most */
export const text = (most) =>
  rule(
    `text of 1 to ${most} characters`,
    (value) => typeof value === "string" && value.trim() && value.length <= most,
  );

/** @param {readonly unknown[]} choices */
export const oneOf = (choices) => rule(`one of ${choices.join(", ")}`, (value) => choices.includes(value));

/** @param {Rule} check @returns {Rule} */
export const nullOr = (check) => (value) => (value === null ? null : check(value));

/** @param {Rule} check @param {number} [least] @param {number} [most] @returns {Rule} */
export const list =
  (check, least = 0, most = 100) =>
  (value) => {
    const fits = (/** @type {unknown} */ items) =>
      Array.isArray(items) && items.length >= least && items.length <= most;
    rule(`a list of ${least} to ${most} entries`, fits)(value);
    return [...value].map((item, index) => under(index, check, item));
  };

/**
 * An object with these fields and no others.
 * @param {Record<string, Rule>} rules
 * @param {string[]} [required]
 * @param {string} [known] Says which there are, if they are too many to list.
 * @returns {Rule}
 */
export const fields =
  (rules, required = [], known = `the fields are ${Object.keys(rules).join(", ")}`) =>
  (value) => {
    object(value);
    const names = Object.keys(value);
    const unknown = names.find((name) => !Object.hasOwn(rules, name));
    if (unknown !== undefined) throw new Fault(`is unknown; ${known}`, [unknown.slice(0, 40)]);
    return Object.fromEntries(
      [...new Set([...names, ...required])].map((name) => [name, under(name, rules[name], value[name])]),
    );
  };
