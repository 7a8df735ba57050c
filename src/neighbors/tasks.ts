import type { Task } from '../engine/pass.js';
import { bindingTask } from './binding-task.js';
import { nearestTask, radiusTask } from './join.js';

export const NEIGHBOR_TASKS: readonly Task[] = [bindingTask, nearestTask, radiusTask];
