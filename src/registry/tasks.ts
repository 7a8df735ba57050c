// Every task by name. Workers load this, so it imports tasks and no estimators.
import { FitkitError } from '../base/errors.js';
import { CLUSTER_TASKS } from '../cluster/tasks.js';
import { TOPIC_TASKS } from '../decomposition/tasks.js';
import { distancesTask, labelTask } from '../distance/tasks.js';
import type { Task } from '../engine/pass.js';
import { gramianTask } from '../linalg/gramian.js';
import { projectTask, gramTimesTask, triangleTask } from '../linalg/projection.js';
import { scatterTask } from '../linalg/scatter.js';
import { LINEAR_TASKS } from '../linear/tasks.js';
import { silhouetteTask } from '../metrics/silhouette-task.js';
import { NEIGHBOR_TASKS } from '../neighbors/tasks.js';
import { categoriesTask } from '../preprocessing/categories.js';
import { READING_TASKS } from '../reading/tasks.js';
import { RECOMMENDATION_TASKS } from '../recommendation/tasks.js';
import { extremesTask } from '../statistics/extremes.js';
import { countsTask, filledTask, squaresTask } from '../statistics/filled-values.js';
import { momentsTask } from '../statistics/moments-task.js';
import { binsTask } from '../statistics/quantiles.js';
import { profileTask } from '../tables/profile-task.js';
import { countTask, frequenciesTask } from '../text/tasks.js';
import { TREE_TASKS } from '../trees/tasks.js';

const TASKS: readonly Task[] = [
  ...READING_TASKS,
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
  ...NEIGHBOR_TASKS,
  gramianTask,
  scatterTask,
  ...RECOMMENDATION_TASKS,
  squaresTask,
  projectTask,
  gramTimesTask,
  triangleTask,
  ...TREE_TASKS,
  ...TOPIC_TASKS,
];

/** `others` are tasks of the folders that come after this one. */
export function findTask(name: string, others: readonly Task[] = []): Task {
  const task = [...TASKS, ...others].find((candidate) => candidate.name === name);
  if (task) return task;
  throw new FitkitError('engine', `The task ${name} is not registered. Use one fitkit throughout.`);
}
