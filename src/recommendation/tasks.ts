import type { Task } from '../engine/pass.js';
import { halfStepTask } from './half-step-task.js';
import { seenTask, sideTask, spreadTask } from './summary-tasks.js';
import { topItemsTask } from './top-items-task.js';

export const RECOMMENDATION_TASKS: readonly Task[] = [
  halfStepTask,
  seenTask,
  sideTask,
  spreadTask,
  topItemsTask,
];
