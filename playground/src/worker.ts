// A Web Worker for one job, so that the page stays responsive and can end it at any moment.
import { messageOf } from './job.js';
import type { Job, News } from './job.js';
import { train } from './train.js';

function tell(news: News): void {
  postMessage(news);
}

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  try {
    const outcome = train(data, {
      onProgress: (progress) => {
        tell({ kind: 'progress', progress });
      },
      onWarning: (message) => {
        tell({ kind: 'warning', message });
      },
    });
    tell({ kind: 'outcome', outcome });
  } catch (error) {
    tell({ kind: 'error', message: messageOf(error) });
  }
});
