import { report } from '../../parallel-by-name.js';

report().then(postMessage, reportError);
