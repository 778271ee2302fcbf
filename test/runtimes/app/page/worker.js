import { report } from './by-path.js';

postMessage(await report());
