import { useThreads } from 'hashlinq/parallel';
import { report } from '../../by-name.js';

export default defineEventHandler(async () => ({
  ...(await report()),
  threads: [await useThreads(), await useThreads(2)],
}));
