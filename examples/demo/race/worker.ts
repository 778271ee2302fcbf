import type { RaceRequest } from './messages.js';
import { race } from './race.js';

addEventListener('message', ({ data }: MessageEvent<RaceRequest>) => race(data, (message) => postMessage(message)));
