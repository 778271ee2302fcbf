// Each runs in a process of its own, on the built package, and ends without ending its workers.
import { setTimeout as sleep } from 'node:timers/promises';
import { table } from 'hashlinq/columns';
import { useThreads } from 'hashlinq/parallel';

const megabytes = () => process.memoryUsage.rss() / 2 ** 20;
const total = (rows) => rows.summarize((g) => ({ sum: g.sum((r) => r.x.sqrt()) })).sum;

function floats(length) {
  const x = new Float64Array(length);
  for (let row = 0; row < length; row++) x[row] = row + 1 / 3;
  return table({ x }).memoize();
}

async function settled(pause) {
  await sleep(pause);
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await sleep(100);
  }
  return megabytes();
}

const scenarios = {
  /** The memory of each of four workers, and the share of a core that they all use. */
  async idle() {
    const start = await settled(0);
    await useThreads(5);
    for (let round = 0; round < 5; round++) total(floats(2e6));
    const each = ((await settled(3000)) - start) / 4;
    const before = process.cpuUsage();
    await sleep(1000);
    const { user, system } = process.cpuUsage(before);
    return { each, cpu: (user + system) / 1e6 };
  },

  /** What a table of 400 MB takes after queries on four threads, and what is left of that once it is dropped. */
  async dropped() {
    await useThreads(4);
    const start = await settled(0);
    const tables = [floats(5e7)];
    for (let round = 0; round < 3; round++) total(tables[0]);
    const held = (await settled(0)) - start;
    tables.pop();
    return { held, left: (await settled(3000)) - start };
  },

  /** The most memory while a hundred tables of 40 MB come and go, and the event loop never turns. */
  async churn() {
    await useThreads(2);
    let peak = 0;
    for (let round = 0; round < 100; round++) {
      total(floats(5e6));
      peak = Math.max(peak, megabytes());
    }
    return { peak };
  },
};

console.log(JSON.stringify(await scenarios[process.argv[2]]()));
