// The script for other people's pages: it defines <spike-grid> and touches nothing else.

import { defineSpikeGrid } from "./element/spike-grid.js";

defineSpikeGrid();
