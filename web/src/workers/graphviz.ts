// Lays out one graph at a time, away from the page, since a large one takes seconds.

import { instance } from "@viz-js/viz";

const graphviz = instance();

addEventListener("message", (event: MessageEvent<string>) => {
  graphviz
    .then((viz) =>
      viz.renderString(event.data, { format: "svg", graphAttributes: { bgcolor: "transparent", nodesep: 0.15, ranksep: 0.12 } }),
    )
    .then((svg) => postMessage(svg), reportError);
});
