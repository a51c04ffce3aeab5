// The script for other people's pages: it defines <spike-grid> and touches nothing else.

// A server may import it too. Unlike an import, require leaves the element's code unrun there.
if (typeof document !== "undefined") require("./element/spike-grid.js").defineSpikeGrid();

export {};
