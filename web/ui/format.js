const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const counts = new Intl.NumberFormat("en-US");

/** @param {string} text */
const withMinus = (text) => text.replace("-", "−");

/** A whole number with its thousands marked. @param {number} value */
export function formatCount(value) {
  return counts.format(value);
}

/**
 * A number as a power of ten, such as 1.2 × 10⁻⁹.
 * @param {number} value
 * @param {number} [digits] Significant digits.
 */
export function formatPower(value, digits = 2) {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const raised = String(Number(exponent)).replace(/./g, (c) => SUPERSCRIPTS[Number(c)] ?? "⁻");
  return `${withMinus(mantissa)} × 10${raised}`;
}

/**
 * A number to so many significant digits, as a power of ten if it is very large or small.
 * @param {number} value
 * @param {number} [digits]
 */
export function formatNumber(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e7) return formatPower(value, Math.min(digits, 5));
  return withMinus(size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits));
}

/**
 * A number to so many decimals, for a column that lines up.
 * @param {number} value
 * @param {number} decimals
 */
export function formatFixed(value, decimals) {
  return withMinus(value.toFixed(decimals));
}

/** A number as an input shows it: short, and readable by `Number`. @param {number} value */
export function formatInput(value) {
  if (Number.isInteger(value)) return String(value);
  const tiny = Math.abs(value) < 1e-3;
  return tiny ? Number(value.toPrecision(3)).toExponential() : String(Number(value.toPrecision(4)));
}

/**
 * "1 source", "3 sources".
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capitalise(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A catalog name in words: "second-order" is "Second order". @param {string} name */
export function titleOf(name) {
  return capitalise(name)
    .replace(/frank-wolfe/i, "Frank–Wolfe")
    .replace("-voigt", " Voigt")
    .replace(/(?<!Multi)-/g, " ");
}
