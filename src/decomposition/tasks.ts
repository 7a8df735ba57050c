import type { Task } from '../engine/pass.js';
import { corpusTask, expectTask, mixTask } from './topic-tasks.js';

export const TOPIC_TASKS: readonly Task[] = [corpusTask, expectTask, mixTask];
