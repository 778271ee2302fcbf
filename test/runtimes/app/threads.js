// Both sides of a test of hashlinq/concurrent, for any host. The caller starts the workers and brings the entries.

export const WORKERS = 3;
const ITEMS = 2000;

/** A worker counts and passes on the jobs that it takes, blocking for each. */
export function work(concurrent, handles) {
  const [jobs, results, counts, queue, stack, bag] = handles.map((handle) => concurrent[handle.type].attach(handle));
  for (const { id, word } of jobs.consume()) {
    counts.addOrUpdate(word, 1, (_word, count) => count + 1);
    counts.set(`job ${id}`, 'x'.repeat(id));
    queue.enqueue(id);
    stack.push(id);
    bag.add(id);
    results.add(id);
  }
}

/** The main thread never blocks. */
export async function lead({ StringComparer }, concurrent, startWorker) {
  const { BlockingCollection, ConcurrentBag, ConcurrentDictionary, ConcurrentQueue, ConcurrentStack } = concurrent;
  const jobs = new BlockingCollection({ capacity: 8 });
  const results = new BlockingCollection({ capacity: 8 });
  const counts = new ConcurrentDictionary(StringComparer.ordinalIgnoreCase);
  const lists = [new ConcurrentQueue(), new ConcurrentStack(), new ConcurrentBag()];
  for (let i = 0; i < WORKERS; i++) startWorker([jobs, results, counts, ...lists].map(({ handle }) => handle));

  async function produce() {
    for (let id = 0; id < ITEMS; id++) await jobs.addAsync({ id, word: id % 2 ? 'Ørn' : 'øRN' });
    jobs.completeAdding();
  }
  const produced = produce();
  const ids = new Set();
  for await (const id of results) {
    if (counts.get(`JOB ${id}`) === 'x'.repeat(id)) ids.add(id);
    if (counts.addOrUpdate('seen', 1, (_key, count) => count + 1) === ITEMS) break;
  }
  await produced;
  return { whole: ids.size, counted: counts.get('ørn'), distinct: lists.map((list) => new Set(list).size) };
}
