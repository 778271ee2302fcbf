import { checkInteger, outOfRange, wrongType } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { VERSION } from '../engine/shared/protocol.js';
import { isSharedMemory, MOST_BYTES, Region, type RegionHandle } from '../engine/shared/region.js';

declare const attachesAs: unique symbol;

/**
 * What another thread needs to attach to a collection of type `C`. Send it as `workerData` or with `postMessage`,
 * alone or inside other data. It shares the collection's memory and copies nothing.
 *
 * @example
 * ```ts
 * const handle: ConcurrentHandle<ConcurrentQueue<string>> = new ConcurrentQueue(['a']).handle;
 * ConcurrentQueue.attach(structuredClone(handle)).tryDequeue(); // => 'a'
 * ```
 */
export interface ConcurrentHandle<C> {
  /** The name of the collection's class. */
  readonly type: string;
  /** The version of the memory's layout. A copy of hashlinq with another one refuses the handle. */
  readonly version: number;
  /** Carries the types. It is not there at run time. */
  readonly [attachesAs]: C;
}

/**
 * The settings of a concurrent collection. They hold for every thread that attaches to it.
 *
 * @example
 * ```ts
 * const options: ConcurrentOptions = { maxBytes: 1000 };
 * new ConcurrentQueue(['x'.repeat(2000)], options); // throws CapacityError
 * ```
 */
export interface ConcurrentOptions {
  /** How far the shared memory may grow: 1 GiB by default, and never beyond 2 GiB. */
  readonly maxBytes?: number | undefined;
  /** After how many milliseconds a call gives up on a lock that one thread still holds. The default is 5,000. */
  readonly lockTimeout?: number | undefined;
}

/** Stands in for a constructor's first argument when `attach` calls it. */
export class Attachment<Details = unknown> {
  constructor(
    readonly region: Region,
    readonly details: Details,
  ) {}
}

/** Checks a number of milliseconds, which may be `Infinity`. */
export function checkMilliseconds(operation: string, argument: string, value: unknown): void {
  if (typeof value !== 'number') throw wrongType(operation, argument, 'a number of milliseconds', value);
  if (!(value >= 0)) throw outOfRange(operation, argument, 'zero or more, or Infinity', value);
}

export function checkLimit(operation: string, argument: string, value: number): void {
  if (value !== Infinity) checkInteger(operation, argument, value);
  if (value < 1) throw outOfRange(operation, argument, 'one or more', value);
}

export function checkOptions(operation: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Symbol.iterator in options) {
    throw wrongType(operation, 'options', `an object such as { ${names.join(', ')} }`, options);
  }
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined) throw wrongType(operation, 'the name of an option', names.join(' or '), unknown);
}

export function createRegion(type: string, options: ConcurrentOptions = {}, ...otherOptions: string[]): Region {
  checkOptions(type, options, [...otherOptions, 'maxBytes', 'lockTimeout']);
  const { maxBytes = 2 ** 30, lockTimeout = 5000 } = options;
  checkLimit(type, 'maxBytes', maxBytes);
  checkMilliseconds(type, 'lockTimeout', lockTimeout);
  return Region.create(type, Math.min(maxBytes, MOST_BYTES), lockTimeout);
}

export function handleOf<C>(type: string, region: Region, details?: unknown): ConcurrentHandle<C> {
  return Object.freeze({ type, version: VERSION, ...region.handle, details }) as unknown as ConcurrentHandle<C>;
}

/** The result passes for any argument of a constructor, whose public signature does not mention it. */
export function attachment(type: string, handle: ConcurrentHandle<unknown>): never {
  const operation = `${type}.attach`;
  if (typeof handle?.type !== 'string' || handle.version === undefined) {
    throw wrongType(operation, 'handle', `the handle property of a ${type}`, handle);
  }
  if (handle.type !== type) throw new TypeError(`${operation}: the handle belongs to a ${handle.type}`);
  if (handle.version !== VERSION) {
    throw new TypeError(
      `${operation}: the handle comes from another version of hashlinq, ` +
        `with memory layout ${describe(handle.version)} where this one has ${VERSION}`,
    );
  }
  const { memory, maxBytes, lockTimeout, details } = handle as unknown as RegionHandle & { details: unknown };
  if (!isSharedMemory(memory)) {
    throw new TypeError(
      `${operation}: the handle has lost its shared memory. ` +
        'Send it as workerData or with postMessage; it cannot travel as JSON or to another process',
    );
  }
  return new Attachment(new Region(operation, { memory, maxBytes, lockTimeout }), details) as never;
}
