import { spy } from '../kernel-spy.js';
import * as columns from '../node_modules/hashlinq/dist/bundle/columns.js';
import { readCsvAsync } from '../node_modules/hashlinq/dist/bundle/csv.js';
import * as hashlinq from '../node_modules/hashlinq/dist/bundle/index.js';
import * as parallel from '../node_modules/hashlinq/dist/bundle/parallel.js';
import { onThreads } from '../parallel.js';

export const tasks = {
  parallel: () => onThreads(hashlinq, columns, parallel),
  async csv() {
    const table = await readCsvAsync(new Response('name;price\nthé;1,5\n').body);
    return { usedKernel: spy.calls > 0, rows: table.toArray() };
  },
  async compile() {
    await import('../node_modules/hashlinq/dist/compile.js');
    let loops = 0;
    globalThis.Function = new Proxy(Function, {
      construct(Real, texts) {
        const made = new Real(...texts);
        loops++;
        return made;
      },
    });
    const odd = hashlinq.from(Array.from({ length: 300_000 }, (_, n) => n)).where((n) => n % 2);
    const counts = odd.countBy((n) => n % 3).toArray();
    return { counts: counts.join(' '), compiled: loops > 0 };
  },
};
