// Every estimator that must pass the contract. A new one takes an entry here.
import {
  KMeans,
  MinMaxScaler,
  Normalizer,
  pipeline,
  PolynomialFeatures,
  StandardScaler,
} from 'fitkit';
import { FirstColumn, Shrink } from '../support/own-steps.js';

/**
 * - `create(options)`: a model that can be fitted on three blobs.
 * - `changes`: a valid value, other than the default, for every option.
 * - `roles`: any of transformer, predictor, supervised, clusterer, iterative and streaming.
 * - `except`: checks that do not apply, by their key, each with the reason.
 */
export const SUBJECTS = [
  {
    name: 'KMeans',
    create: (options) => new KMeans({ k: 3, ...options }),
    changes: {
      k: 2,
      init: 'random',
      refine: false,
      restarts: 2,
      iterations: 7,
      convergenceThreshold: 0,
      distanceMetric: 'manhattan',
      decay: 0.5,
      seed: 9,
    },
    roles: ['transformer', 'predictor', 'clusterer', 'iterative', 'streaming'],
  },
  {
    name: 'KMeans with k-means|| and the cosine metric',
    create: () => new KMeans({ k: 3, init: 'kmeans||', distanceMetric: 'cosine' }),
    roles: ['transformer', 'predictor', 'iterative', 'streaming'],
    except: {
      offset: 'Directions change with an offset.',
      weights: 'k-means|| draws for each row, so two copies draw otherwise than one of weight 2.',
    },
  },
  {
    name: 'StandardScaler',
    create: (options) => new StandardScaler({ center: true, ...options }),
    changes: { mean: 10, std: 2, center: true },
    roles: ['transformer', 'streaming'],
  },
  {
    name: 'MinMaxScaler',
    create: (options) => new MinMaxScaler(options),
    changes: { min: -1, max: 3 },
    roles: ['transformer', 'streaming'],
  },
  {
    name: 'Normalizer',
    create: (options) => new Normalizer(options),
    changes: { norm: 'l1' },
    roles: ['transformer', 'streaming'],
    except: { offset: 'Directions change with an offset.' },
  },
  {
    name: 'PolynomialFeatures',
    create: (options) => new PolynomialFeatures(options),
    changes: { degree: 3, interactionOnly: true, includeBias: true, order: 'ascending' },
    roles: ['transformer', 'streaming'],
    except: { offset: 'Powers change with an offset.' },
  },
  {
    name: 'Pipeline',
    create: () => pipeline(new StandardScaler({ center: true }), new KMeans({ k: 3 })),
    roles: ['transformer', 'predictor', 'clusterer', 'streaming'],
  },
  {
    name: "a user's transformer",
    create: (options) => new Shrink(options),
    types: [Shrink],
    roles: ['transformer'],
    except: { offset: 'It divides by the largest value.' },
  },
  {
    name: "a user's predictor",
    create: () => new FirstColumn(),
    types: [FirstColumn],
    roles: ['predictor', 'supervised'],
    except: { long: 'It scans all training rows for each prediction.' },
  },
];
