// Every task by name. Workers load this, so nothing that it imports may import the matrix classes.
import { FitkitError } from '../base/errors.js';
import { CLUSTER_TASKS } from '../cluster/tasks.js';
import { corpusTask, expectTask, mixTask } from '../decomposition/topic-tasks.js';
import { distancesTask, labelTask } from '../distance/tasks.js';
import type { Task } from '../engine/pass.js';
import { gramianTask } from '../linalg/gramian.js';
import { projectTask, gramTimesTask, triangleTask } from '../linalg/projection.js';
import { LINEAR_TASKS } from '../linear/tasks.js';
import { silhouetteTask } from '../metrics/silhouette-task.js';
import { bindingTask } from '../neighbors/binding-task.js';
import { nearestTask, radiusTask } from '../neighbors/join.js';
import { categoriesTask } from '../preprocessing/categories.js';
import { csvTask, surveyTask } from '../reading/csv-tasks.js';
import { libsvmTask } from '../reading/libsvm-task.js';
import { halfStepTask } from '../recommendation/half-step-task.js';
import { seenTask, sideTask, spreadTask } from '../recommendation/summary-tasks.js';
import { topItemsTask } from '../recommendation/top-items-task.js';
import { extremesTask } from '../statistics/extremes.js';
import { countsTask, filledTask, squaresTask } from '../statistics/filled-values.js';
import { momentsTask } from '../statistics/moments-task.js';
import { binsTask } from '../statistics/quantiles.js';
import { profileTask } from '../tables/profile-task.js';
import { countTask, frequenciesTask } from '../text/tasks.js';
import { TREE_TASKS } from '../trees/tasks.js';

const TASKS: readonly Task[] = [
  csvTask,
  surveyTask,
  libsvmTask,
  filledTask,
  countsTask,
  binsTask,
  categoriesTask,
  frequenciesTask,
  countTask,
  profileTask,
  momentsTask,
  extremesTask,
  silhouetteTask,
  labelTask,
  distancesTask,
  ...CLUSTER_TASKS,
  ...LINEAR_TASKS,
  nearestTask,
  radiusTask,
  bindingTask,
  gramianTask,
  spreadTask,
  sideTask,
  seenTask,
  halfStepTask,
  topItemsTask,
  squaresTask,
  projectTask,
  gramTimesTask,
  triangleTask,
  ...TREE_TASKS,
  corpusTask,
  expectTask,
  mixTask,
];

/** `others` are tasks of the folders that come after this one. */
export function findTask(name: string, others: readonly Task[] = []): Task {
  const task = [...TASKS, ...others].find((candidate) => candidate.name === name);
  if (task) return task;
  throw new FitkitError('engine', `The task ${name} is not registered. Use one fitkit throughout.`);
}
