import type { Task } from '../engine/pass.js';
import { cutTask, sampleTask, unseenTask } from './bins.js';
import { binTask, gatherTask, histogramsTask } from './bud-tasks.js';
import { growTask } from './grow-task.js';
import { averageTask, outOfBagTask, overviewTask } from './predict-tasks.js';

export const TREE_TASKS: readonly Task[] = [
  overviewTask,
  sampleTask,
  cutTask,
  unseenTask,
  binTask,
  gatherTask,
  histogramsTask,
  growTask,
  averageTask,
  outOfBagTask,
];
