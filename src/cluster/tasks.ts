import type { Task } from '../engine/pass.js';
import { neighborsTask } from './bounds.js';
import { reassignTask } from './reassign-task.js';
import { recountTask } from './recount-task.js';
import { addTask, locateTask, ownersTask, resetTask, takeTask, tryTask } from './seeding-tasks.js';
import { farthestTask, fetchTask, lotteryTask } from './top-rows.js';
import { utilityTask } from './utility-task.js';

/** Every task of this folder, for the registry. */
export const CLUSTER_TASKS: readonly Task[] = [
  reassignTask,
  recountTask,
  neighborsTask,
  resetTask,
  addTask,
  tryTask,
  locateTask,
  takeTask,
  ownersTask,
  farthestTask,
  lotteryTask,
  fetchTask,
  utilityTask,
];
