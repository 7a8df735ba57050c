import type { Task } from '../engine/pass.js';
import { boundTask, corpusTask, expectTask, mixTask, pickTask } from './topic-tasks.js';

export const TOPIC_TASKS: readonly Task[] = [corpusTask, pickTask, expectTask, boundTask, mixTask];
