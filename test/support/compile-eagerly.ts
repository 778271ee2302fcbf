// Compiles every query from its first row, so that a test's few rows go through the compiled loops.
import '../../src/compile/index.js';
import { limits } from '../../src/compile/limits.js';

Object.assign(limits, { hotRows: 0, runRows: 1, rowsPerKey: 0 });
