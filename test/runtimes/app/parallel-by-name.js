import { engineStatus } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { useThreads } from 'hashlinq/parallel';
import { onThreads } from './parallel.js';

export const report = () => onThreads({ engineStatus }, { table }, { useThreads });
