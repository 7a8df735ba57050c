import type { Task } from '../engine/pass.js';
import { lossTask } from '../optimization/loss-task.js';
import { sampleTask } from '../optimization/sample.js';
import { epochTask } from '../optimization/stochastic-task.js';
import { adoptTask } from './dual-restart.js';
import { residualTask, triangleTask } from './factor-tasks.js';
import { predictTask } from './predictions.js';
import { roundTask } from './sdca-task.js';
import { targetsTask } from './survey.js';
import { rangeTask, sharesTask } from './target-tasks.js';

/** Every task of the linear models, for the registry. */
export const LINEAR_TASKS: readonly Task[] = [
  lossTask,
  sampleTask,
  epochTask,
  targetsTask,
  sharesTask,
  rangeTask,
  predictTask,
  triangleTask,
  residualTask,
  roundTask,
  adoptTask,
];
