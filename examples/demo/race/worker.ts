import type { Progress } from '../files/table.js';
import { serve } from '../tasks.js';
import { joinContest, routesContest } from './contests.js';
import { race } from './race.js';
import type { JoinRequest } from './tables.js';

const tasks = {
  routes: async (flights: number, onProgress: Progress) => race(await routesContest(flights), onProgress),
  join: (request: JoinRequest, onProgress: Progress) => race(joinContest(request), onProgress),
};
export type RaceTasks = typeof tasks;
serve(tasks);
