import { Dictionary } from 'hashlinq';
import { report } from '../../by-name.js';
import legacy from './legacy.cjs';

globalThis.outcome = report().then((report) => ({ report, oneCopy: legacy.Dictionary === Dictionary }));
