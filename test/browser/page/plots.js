// Draws the eight plots, with labels that look like markup. It starts by itself, as fits.js does.
import { chooseK, DecisionTreeClassifier, KMeans } from 'fitkit';
import * as plots from 'fitkit/plot';

async function drawAll() {
  const { x, names, labels, title } = await (await fetch('input.json')).json();
  const records = x.map((row) => Object.fromEntries(row.map((value, j) => [names[j], value])));
  const y = x.map((_, i) => labels[i % labels.length]);
  const tree = new DecisionTreeClassifier().fit(records, y);
  const calls = {
    plotClusters: [records, y],
    plotElbow: [chooseK(x, { min: 2, max: 5 })],
    plotHistory: [new KMeans({ k: 9, init: 'random', refine: false }).fit(x)],
    plotConfusionMatrix: [y, tree.predict(records)],
    plotRoc: [y, tree.predictProbabilities(records)],
    plotResiduals: [0, 1].map((j) => x.map((row) => row[j])),
    plotDecisionBoundary: [tree, records, y],
    plotImportances: [tree],
  };
  for (const [id, plot] of Object.entries(plots)) {
    document.body.append(Object.assign(plot(...calls[id], { title }), { id }));
  }
}

globalThis.drawn = drawAll();
