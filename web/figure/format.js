// Numbers as a textbook would print them.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** @param {string} text */
const trueMinus = (text) => text.replace("-", "−");

/** @param {number} exponent */
export function superscript(exponent) {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return (exponent < 0 ? "⁻" : "") + digits.join("");
}

/**
 * At most so many significant digits, with a power of ten where that is shorter.
 *
 * @param {number} value
 * @param {number} [digits]
 */
export function short(value, digits = 3) {
  if (!Number.isFinite(value)) return trueMinus(String(value).replace("Infinity", "∞"));
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  if (exponent >= -3 && exponent < Math.max(5, digits)) {
    return trueMinus(String(Number(value.toPrecision(digits))));
  }
  const factor = Math.abs(mantissa) === 1 ? String(mantissa).replace("1", "") : `${mantissa}×`;
  return `${trueMinus(factor)}10${superscript(exponent)}`;
}

/**
 * With its sign, also when that is plus.
 *
 * @param {number} value
 * @param {number} [digits]
 */
export function signed(value, digits) {
  return (value > 0 ? "+" : "") + short(value, digits);
}

/**
 * A height of the certificate. Close to 1, the difference from 1 is what matters.
 *
 * @param {number} value
 */
export function nearOne(value) {
  const excess = value - 1;
  if (excess === 0 || Math.abs(excess) > 0.99e-3) return short(value, Math.abs(excess) < 0.1 ? 5 : 3);
  return `1 ${excess < 0 ? "−" : "+"} ${short(Math.abs(excess), 2)}`;
}

/**
 * With just the digits that tell it from a value one step away.
 *
 * @param {number} value
 * @param {number} step
 */
export function toStep(value, step) {
  if (Math.abs(value) < step / 2) return "0";
  const decade = (/** @type {number} */ x) => Math.floor(Math.log10(Math.abs(x)) + 1e-9);
  return short(value, Math.min(15, Math.max(1, decade(value) - decade(step) + 1)));
}

/**
 * Rounds to the decimal place of a step, so that a gesture leaves short numbers in the scene.
 *
 * @param {number} value
 * @param {number} step
 */
export function tidy(value, step) {
  const unit = 10 ** Math.floor(Math.log10(step) + 1e-9);
  return Number((Math.round(value / unit) * unit).toPrecision(15)) + 0;
}
