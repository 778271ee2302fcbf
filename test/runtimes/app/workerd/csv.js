import { readCsvAsync } from 'hashlinq/csv';
import { spy } from '../kernel-spy.js';

export default {
  async test() {
    const table = await readCsvAsync(new Response('name;price\ntea;1,5\n').body);
    const usedKernel = spy.calls > 0;
    console.log(JSON.stringify({ usedKernel, rows: table.toArray() }));
  },
};
