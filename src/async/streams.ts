import { Reading } from '../query/reading.js';
import { atMost } from './timing.js';
import type { WebStream } from './types.js';

// Node and web streams. Unlike other iterables, they hold resources before the first read, and they can be closed
// while a read is stalled.

interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly errored?: Error | null;
  readonly method?: unknown;
  destroy(): void;
  on(event: string, listener: () => void): void;
}

export type Stream = NodeStream | WebStream<unknown>;

/** A destroyed stream may never say `'close'`: it can be made not to, or be stuck in a read of a pipe. */
const CLOSE_EVENT_MS = 1000;

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown> | null)?.[Symbol.asyncIterator] === 'function';
}

function isWebStream(value: unknown): value is WebStream<unknown> {
  return typeof (value as WebStream<unknown> | null)?.getReader === 'function';
}

export function isStream(value: unknown): value is Stream {
  if (isWebStream(value)) return true;
  const candidate = value as NodeStream;
  return isAsyncIterable(value) && typeof candidate.destroy === 'function' && typeof candidate.on === 'function';
}

const deferred = /* @__PURE__ */ new WeakSet<NodeStream>();

/** A Node stream that fails before its turn would crash the process. This way its first read throws the error. */
export function deferErrors(stream: Stream): void {
  if (isWebStream(stream) || deferred.has(stream)) return;
  deferred.add(stream);
  stream.on('error', () => {});
}

/** An iterator whose `return(reason)` takes effect at once, also during a read. */
export function readStream(stream: Stream): AsyncIterator<unknown> {
  return isWebStream(stream) ? readWebStream(stream) : readNodeStream(stream);
}

/** Closes a stream that no query has read. Whatever is wrong with it does not concern the query. */
export async function discard(stream: Stream, reason: unknown): Promise<void> {
  try {
    new Reading(stream, stream).end(true);
    await readStream(stream).return!(reason);
  } catch {}
}

function readWebStream(stream: WebStream<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    async next(): Promise<IteratorResult<unknown>> {
      let ended = true;
      try {
        const result = await reader.read();
        ended = result.done;
        return result as IteratorResult<unknown>;
      } finally {
        if (ended) reader.releaseLock();
      }
    },
    async return(reason: unknown): Promise<IteratorResult<unknown>> {
      const cancelled = reader.cancel(reason);
      reader.releaseLock();
      return { done: true, value: await cancelled };
    },
  };
}

function readNodeStream(stream: NodeStream): AsyncIterator<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async return(): Promise<IteratorResult<unknown>> {
      // As Node does when a loop leaves a server's request early: the socket stays open for the response.
      if (typeof stream.method === 'string' && 'httpVersion' in stream) Reflect.set(stream, 'socket', null);
      const hadFailed = Boolean(stream.errored);
      stream.destroy();
      await iterator.return?.();
      if (stream.closed === false) await atMost(CLOSE_EVENT_MS, new Promise<void>((done) => stream.on('close', done)));
      // Some streams answer every early end with an `AbortError`, which is no failure to close.
      if (!hadFailed && stream.errored && stream.errored.name !== 'AbortError') throw stream.errored;
      return { done: true, value: undefined };
    },
  };
}
