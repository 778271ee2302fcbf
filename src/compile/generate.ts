import { allowsCompiling } from '../engine/configuration.js';

// The only place in the library that makes code from text.

let refused = false;
let serial = 0;

export function canCompile(): boolean {
  return !refused && allowsCompiling();
}

/**
 * The value of an expression that may use `tools` by their names, or `null` if no code may be made. The expression is
 * fixed text of ours, and never holds anything that a user wrote.
 */
export function generate(tools: Record<string, unknown>, expression: string): unknown {
  if (!canCompile()) return null;
  try {
    // V8 would give equal texts one function, and with it one record of the callbacks that they have called.
    const text = `'use strict'; return ${expression} // ${++serial}`;
    return new Function(...Object.keys(tools), text)(...Object.values(tools));
  } catch {
    // Each further attempt might file a report. workerd allows this at start-up and refuses it later.
    refused = true;
    return null;
  }
}
