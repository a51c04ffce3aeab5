import { listChoices } from "./choices.js";
import { keepFiles } from "./data/keep.js";
import { dropOvertaken } from "./data/load.js";
import { refitRuns } from "./data/refit.js";
import { runStacks } from "./data/stack.js";
import { answerRequests } from "./engine.js";
import { scoreSelectors } from "./hand.js";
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
];

/** The store of one element. */
export function createStore() {
  const store = new Store(firstState());
  for (const keep of KEEPERS) keep(store);
  return store;
}
