import { answerOf } from '../answer.js';
import { Dictionary } from '../node_modules/hashlinq/dist/bundle/index.js';
import { report } from './by-path.js';
import { tasks as concurrentTasks } from './concurrent.js';
import { tasks as entryTasks } from './entries.js';

/** Makes memories, as the page's other libraries might, until there are enough or the browser refuses. */
function takeMemories(wanted) {
  globalThis.memories = [];
  try {
    while (memories.length < wanted) memories.push(new WebAssembly.Memory({ initial: 1 }));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return memories.length;
}

const tasks = {
  ...concurrentTasks,
  ...entryTasks,
  page: report,
  worker: () => answerOf(new Worker('./worker.js', { type: 'module' })),
  'no-memory'() {
    takeMemories(20_000);
    return report();
  },
  async crowd() {
    const entries = Array.from({ length: 40_000 }, (_, i) => [i * 7919 + 0.5, i]);
    globalThis.dictionaries = Array.from({ length: 500 }, () => new Dictionary(entries));
    const inKernel = dictionaries.filter((dictionary) => dictionary.engine === 'wasm').length;
    const ownMemories = takeMemories(64);
    const intact = dictionaries.filter((dictionary, i) => dictionary.get(i * 79 * 7919 + 0.5) === i * 79).length;
    return { inKernel, ownMemories, intact, report: await report() };
  },
};

globalThis.outcome = tasks[location.search.slice(1)]();
