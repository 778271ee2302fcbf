import { report } from '../parallel-by-name.js';

export default {
  async test() {
    console.log(JSON.stringify(await report()));
  },
};
