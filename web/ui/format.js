// Numbers and names as a textbook would print them, the same in every locale.

import { formatLocale } from "d3-format";

const { format } = formatLocale({ decimal: ".", thousands: ",", grouping: [3], currency: ["", ""] });

/** A whole number with its thousands marked. */
export const formatCount = format(",d");

/** @param {number} exponent */
export function superscript(exponent) {
  return String(exponent).replace(/./g, (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)] ?? "⁻");
}

/**
 * So many significant digits, or all the whole ones; a power of ten if very large or small.
 * @param {number} value
 * @param {number} [digits]
 * @param {"" | "~"} [trim] "~" drops trailing zeros.
 */
export function formatNumber(value, digits = 4, trim = "") {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "–" : value < 0 ? "−∞" : "∞";
  if (value === 0) return "0";
  const [mantissa, power] = format(`.${digits - 1}${trim}e`)(value).split("e");
  const exponent = Number(power);
  if (exponent >= -3 && exponent < Math.max(trim ? 5 : 7, digits))
    return format(!trim && exponent >= digits ? "d" : `.${digits}${trim}r`)(value);
  return `${`${mantissa}×`.replace(/^(−?)1×/, "$1")}10${superscript(exponent)}`;
}

/**
 * Rounded down, so that a proven lower bound is still one in print.
 * @param {number} value
 * @param {number} digits
 */
export function formatFloor(value, digits) {
  const nearest = Number(value.toPrecision(digits));
  return formatNumber(
    nearest > value ? nearest - 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits) : value,
    digits,
  );
}

/** At most so many significant digits. @param {number} value @param {number} [digits] */
export const short = (value, digits = 3) => formatNumber(value, digits, "~");

/** With its sign, also when that is plus. @param {number} value @param {number} [digits] */
export const signed = (value, digits) => (value > 0 ? "+" : "") + short(value, digits);

/** So many decimals, for a column that lines up. @param {number} value @param {number} decimals */
export const formatFixed = (value, decimals) => format(`.${decimals}f`)(value);

/** A gap: its size matters, and its digits hardly do. @param {number} value */
export const formatPower = (value) => formatNumber(value, value < 1e-3 ? 2 : 3);

/**
 * A height of the certificate. Close to 1 the difference from 1 is what matters, unless it is rounding.
 * @param {number} value
 */
export function nearOne(value) {
  const excess = Math.abs(value - 1);
  if (excess < 1e-13 || excess > 0.99e-3) return short(value, excess < 0.1 ? 5 : 3);
  return `1 ${value < 1 ? "−" : "+"} ${short(excess, 2)}`;
}

/** @param {number} x */
const decade = (x) => Math.floor(Math.log10(Math.abs(x)) + 1e-9);

/**
 * With just the digits that tell it from a value one step away.
 * @param {number} value
 * @param {number} step
 */
export function toStep(value, step) {
  if (Math.abs(value) < step / 2) return "0";
  return short(value, Math.min(15, Math.max(1, decade(value) - decade(step) + 1)));
}

/**
 * Rounds to the decimal place of a step, so that a gesture leaves short numbers in the scene.
 * @param {number} value
 * @param {number} step
 */
export function tidy(value, step) {
  const unit = 10 ** decade(step);
  return Number((Math.round(value / unit) * unit).toPrecision(15)) + 0;
}

/** A number as an input shows it: short, and readable by `Number`. @param {number} value */
export function formatInput(value) {
  if (Number.isInteger(value)) return String(value);
  const tiny = Math.abs(value) < 1e-3;
  return tiny ? Number(value.toPrecision(3)).toExponential() : String(Number(value.toPrecision(4)));
}

/** "1 source", "3 sources". @param {number} count @param {string} noun */
export const plural = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capitalise = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A catalog name in words: "second-order" is "Second order". @param {string} name */
export function titleOf(name) {
  return capitalise(name)
    .replace(/frank-wolfe/i, "Frank–Wolfe")
    .replace("-voigt", " Voigt")
    .replace(/(?<!Multi)-/g, " ");
}
