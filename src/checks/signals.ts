import { wrongType } from './arguments.js';

export function checkSignal(operation: string, signal: AbortSignal): void {
  if (typeof signal?.aborted !== 'boolean' || typeof signal.addEventListener !== 'function') {
    throw wrongType(operation, 'signal', 'an AbortSignal', signal);
  }
}

/** React Native's signals have no reason. */
export function reasonOf({ reason }: AbortSignal): unknown {
  return reason === undefined ? Object.assign(new Error('The query was aborted'), { name: 'AbortError' }) : reason;
}
