import type { Task } from '../engine/pass.js';
import { cutTask, sampleTask, unseenTask } from './bins.js';
import { binTask, gatherTask, histogramsTask } from './bud-tasks.js';
import { averageTask } from './forest.js';
import { growTask } from './grow-task.js';
import { outOfBagTask } from './out-of-bag.js';
import { overviewTask } from './overview-task.js';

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
