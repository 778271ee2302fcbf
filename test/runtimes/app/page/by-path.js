import * as streams from '../node_modules/hashlinq/dist/bundle/async.js';
import * as columns from '../node_modules/hashlinq/dist/bundle/columns.js';
import * as hashlinq from '../node_modules/hashlinq/dist/bundle/index.js';
import { scenario } from '../scenario.js';

export const report = () => scenario(hashlinq, columns, streams);
