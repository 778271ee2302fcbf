import type { Dictionary } from 'hashlinq';
import { made } from './required.cjs';

export const imported: Dictionary<string, number> = made;
