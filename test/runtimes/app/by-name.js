import * as hashlinq from 'hashlinq';
import * as streams from 'hashlinq/async';
import * as columns from 'hashlinq/columns';
import { scenario } from './scenario.js';

export const report = () => scenario(hashlinq, columns, streams);
