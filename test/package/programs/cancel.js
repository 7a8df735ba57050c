// Cancels a long fit from a timer, which can fire only if the fit lets the event loop turn.
import { DenseMatrix, KMeans } from 'fitkit';

const values = new Float64Array(2e6).map((_, i) => ((i * 7919) % 10_007) / 7);
const model = new KMeans({ k: 50, restarts: 1e6 });
const cancellation = new AbortController();
setTimeout(() => cancellation.abort('enough'), 300);

const fitting = model.fitAsync(new DenseMatrix(values, 2e5, 10), { signal: cancellation.signal });
const reason = await fitting.catch((thrown) => thrown);
console.log(JSON.stringify({ reason, fitted: model.fitted }));
