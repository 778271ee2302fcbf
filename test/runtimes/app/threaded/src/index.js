import { answerOf } from '../../answer.js';
import { report } from '../../parallel-by-name.js';

globalThis.outcome = report().then(async (page) => ({
  page,
  worker: await answerOf(new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })),
}));
