import '../kernel-spy.js';
import { Dictionary } from 'hashlinq';
import { report } from '../by-name.js';

// Services build their tables at start-up, where workerd forbids timers, I/O and secure random numbers.
const table = new Dictionary(Array.from({ length: 5_000 }, (_, i) => [[i, 'key'], i]));

export default {
  async test() {
    const startUp = { engine: table.engine, value: table.get([4_321, 'key']) };
    console.log(JSON.stringify({ startUp, report: await report() }));
  },
};
