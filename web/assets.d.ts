// Modules that scripts/build.js supplies.

/** A style sheet as text, with its imports bundled, for a shadow root. */
declare module "*.css" {
  const text: string;
  export default text;
}
