/** A page that has only window.createSolver, as files for the server. */
export const blankFiles = {
  "blank.html": '<!doctype html><script type="module" src="blank.js"></script>',
  "blank.js": 'import { createSolver } from "./solver.js"; window.createSolver = createSolver;',
};
