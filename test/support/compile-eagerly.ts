// Compiles every query from its first row, so that a test's few rows go through the compiled loops.
import { beforeEach } from 'vitest';
import '../../src/compile/index.js';
import { limits } from '../../src/compile/limits.js';
import { configure } from '../../src/engine/configuration.js';

Object.assign(limits, { hotRows: 0, runRows: 1, rowsPerKey: 0 });

// The tests of what `'auto'` chooses count the cursors' calls of the kernel.
beforeEach(({ task }) => configure({ compile: !/'auto'/.test(task.fullTestName) }));
