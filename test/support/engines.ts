import { afterAll, beforeEach, describe } from 'vitest';
import { configure } from '../../src/engine/configuration.js';

export const ENGINES = ['wasm', 'js'] as const;

/** Runs the same cases on both engines. */
export function describeEngines(title: string, body: (engine: (typeof ENGINES)[number]) => void) {
  describe.each(ENGINES)(`${title} (%s)`, (engine) => {
    beforeEach(() => configure({ engine }));
    afterAll(() => configure({ engine: 'auto' }));
    body(engine);
  });
}
