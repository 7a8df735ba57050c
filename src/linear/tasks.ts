import type { Task } from '../engine/pass.js';
import { lossTask } from '../optimization/loss-task.js';
import { sampleTask } from '../optimization/sample.js';
import { epochTask } from '../optimization/stochastic-task.js';
import { adoptTask } from './dual-restart.js';
import { factorTask, residualTask } from './factor-tasks.js';
import { predictTask } from './predictions.js';
import { roundTask } from './sdca-task.js';
import { rangeTask, sharesTask, targetMomentsTask } from './target-tasks.js';

/** Every task of the linear models, for the registry. */
export const LINEAR_TASKS: readonly Task[] = [
  lossTask,
  sampleTask,
  epochTask,
  targetMomentsTask,
  sharesTask,
  rangeTask,
  predictTask,
  factorTask,
  residualTask,
  roundTask,
  adoptTask,
];
