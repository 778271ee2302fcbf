import { joinContest, routesContest } from './contests.js';
import type { RaceMessage, RaceRequest } from './messages.js';
import { race } from './race.js';

const send = (message: RaceMessage): void => postMessage(message);

addEventListener('message', async ({ data }: MessageEvent<RaceRequest>) => {
  try {
    race(data.kind === 'routes' ? await routesContest(data.flights) : joinContest(data), send);
  } catch (error) {
    send({ type: 'failure', reason: (error as Error).message });
  }
});
