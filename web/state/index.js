/** @import { FigureNames } from "./lesson/course.js" */
import { listChoices } from "./choices.js";
import { keepFiles } from "./data/keep.js";
import { dropOvertaken } from "./data/load.js";
import { refitRuns } from "./data/refit.js";
import { runStacks } from "./data/stack.js";
import { answerRequests } from "./engine.js";
import { scoreSelectors } from "./hand.js";
import { keepLesson } from "./lesson/keep.js";
import { keepPlaying } from "./playback.js";
import { firstState } from "./state.js";
import { summariseRuns } from "./status.js";
import { Store } from "./store.js";
import { examineAnswers, measureRuns } from "./studies.js";

/** Each keeps a part of the state up with the rest. */
const KEEPERS = [
  answerRequests,
  refitRuns,
  dropOvertaken,
  runStacks,
  keepFiles,
  keepPlaying,
  listChoices,
  measureRuns,
  examineAnswers,
  scoreSelectors,
  summariseRuns,
  keepLesson,
];

/** The store of one element. @param {FigureNames} figureNames */
export function createStore(figureNames) {
  const store = new Store(firstState(figureNames));
  for (const keep of KEEPERS) keep(store);
  return store;
}
