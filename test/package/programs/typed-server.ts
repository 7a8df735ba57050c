// Compiles only if the types of the entries for servers resolve, and fit those of the main entry.
import { KMeans } from 'fitkit';
import { loadModel, openCsv, readCsv } from 'fitkit/node';
import { plotHistory } from 'fitkit/plot';
import { connectSpark } from 'fitkit/spark';

export async function draw(): Promise<string> {
  const model = await loadModel<KMeans>('model.json');
  model.fit(await readCsv('points.csv'));
  await new KMeans({ k: 2 }).fitAsync(openCsv('points.csv'), { engine: await connectSpark() });
  // @ts-expect-error A path is text or a URL.
  await readCsv(1);
  // @ts-expect-error The address of a cluster is text.
  await connectSpark({ master: 1 });
  // @ts-expect-error In Node a plot is not an element.
  plotHistory(model).remove();
  return plotHistory(model);
}
