import { expect } from 'vitest';
import { JsTable } from '../../src/engine/keys/js-table.js';

// Importing this counts the work of both engines, so that a silent fallback cannot make a test pass.

const LOOKUPS = [
  'findInt',
  'addInt',
  'findInts',
  'addInts',
  'findKey',
  'addKey',
  'runBlock',
  'findWord',
  'addWord',
  'findWords',
  'addWords',
];

export const calls = { kernel: 0, js: 0 };
export const memories: WeakRef<WebAssembly.Memory>[] = [];

const RealInstance = WebAssembly.Instance;
WebAssembly.Instance = class {
  exports;
  constructor(module) {
    const exports = { ...new RealInstance(module).exports };
    for (const name of LOOKUPS) {
      const real = exports[name];
      exports[name] = (...args) => {
        calls.kernel++;
        return real(...args);
      };
    }
    memories.push(new WeakRef(exports.memory));
    this.exports = exports;
  }
};

for (const name of ['add', 'find', 'findQuickly', 'block']) {
  const real = JsTable.prototype[name];
  JsTable.prototype[name] = function (...args) {
    calls.js++;
    return real.apply(this, args);
  };
}

/** Runs something, and says which engines looked up keys for it. */
export function enginesUsedBy(action) {
  const before = { ...calls };
  action();
  return [calls.kernel > before.kernel && 'wasm', calls.js > before.js && 'js'].filter(Boolean);
}

export function expectServedBy(engine, action) {
  expect(enginesUsedBy(action)).toEqual([engine]);
}
