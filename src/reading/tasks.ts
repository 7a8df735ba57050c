import type { Task } from '../engine/pass.js';
import { csvTask, surveyTask } from './csv-tasks.js';
import { libsvmTask } from './libsvm-task.js';

export const READING_TASKS: readonly Task[] = [csvTask, surveyTask, libsvmTask];
