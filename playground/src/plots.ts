// The two plots: what the model has learned on its way, and how it does on the held-out rows.
import {
  plotClusters,
  plotConfusionMatrix,
  plotHistory,
  plotImportances,
  plotResiduals,
} from 'fitkit/plot';
import type { Picture, PlotOptions } from 'fitkit/plot';
import { create, find } from './dom.js';
import { messageOf } from './job.js';
import type { Job, Outcome } from './job.js';

type Draw = (options: PlotOptions) => Picture;

const [learningSlot, resultSlot] = [find('div', 'learning-plot'), find('div', 'result-plot')];
const [NARROWEST, WIDEST, HEIGHT] = [320, 720, 360];

const drawings = new Map<HTMLElement, Draw>();

// A plot is drawn at the width of its slot, so that its text keeps its size on any screen.
const observer = new ResizeObserver((entries) => {
  for (const { target } of entries)
    requestAnimationFrame(() => {
      fit(target as HTMLElement);
    });
});
observer.observe(learningSlot);
observer.observe(resultSlot);

export function clearPlots(): void {
  for (const slot of drawings.keys()) slot.replaceChildren();
  drawings.clear();
}

export function showLosses(losses: readonly number[]): void {
  // One loss makes no curve.
  if (losses.length > 1)
    show(learningSlot, (size) => plotHistory(losses, { ...size, height: HEIGHT }));
}

export function showOutcomePlots({ algorithm }: Job, outcome: Outcome): void {
  const { importances, predictions, truth = [], rows = [] } = outcome;
  if (importances) {
    const { values, names } = importances;
    show(learningSlot, (size) => plotImportances(values, { ...size, names, count: 10 }));
  }
  const [title, height] = ['Held-out rows', HEIGHT];
  const draws: Record<typeof algorithm.task, Draw> = {
    classification: (size) =>
      plotConfusionMatrix(truth, predictions, {
        ...size,
        title,
        height: new Set(truth).size > 5 ? undefined : height,
      }),
    regression: (size) =>
      plotResiduals(truth.map(Number), predictions.map(Number), { ...size, title, height }),
    clustering: (size) => plotClusters(rows, predictions, { ...size, title, height }),
  };
  show(resultSlot, draws[algorithm.task]);
}

function show(slot: HTMLElement, draw: Draw): void {
  drawings.set(slot, draw);
  // An empty slot is hidden, and has no width.
  slot.append(create('div', {}));
  paint(slot, draw);
}

function widthOf(slot: HTMLElement): number {
  return Math.min(WIDEST, Math.max(NARROWEST, slot.clientWidth));
}

function fit(slot: HTMLElement): void {
  const [draw, svg] = [drawings.get(slot), slot.querySelector('svg')];
  if (draw && svg && svg.width.baseVal.value !== widthOf(slot)) paint(slot, draw);
}

/** A plot that cannot be drawn, as of too many classes, takes nothing from the rest of the result. */
function paint(slot: HTMLElement, draw: Draw): void {
  try {
    slot.replaceChildren(draw({ width: widthOf(slot) }));
  } catch (error) {
    slot.replaceChildren(create('p', { className: 'warning' }, messageOf(error)));
  }
}
