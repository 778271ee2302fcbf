import { report } from '../parallel-by-name.js';

report().then((outcome) => console.log(JSON.stringify(outcome)));
