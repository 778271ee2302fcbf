import { InvalidOperationError } from '../checks/errors.js';
import { CONTENTS, type Unordered } from '../comparers/contents.js';
import { ENTRIES } from './matchers.js';

// Users extend the collections, so each member that is not public starts with `_$`, where theirs cannot replace it.
// A `#private` one would fail behind a proxy.

export interface InspectOptions {
  readonly depth?: number | null;
  readonly maxArrayLength?: number | null;
  stylize(text: string, style: string): string;
}

export type Inspect = (value: unknown, options: InspectOptions) => string;

/**
 * What every collection offers: a size, iteration, `toJSON()` and readable `console.log` output.
 *
 * @example
 * ```ts
 * const sizeOf = (collection: Collection<unknown>) => collection.size;
 * sizeOf(new HashSet([1, 1, 2])); // => 2
 * ```
 */
export abstract class Collection<T> implements Iterable<T> {
  /** The number of items. */
  abstract get size(): number;

  abstract [Symbol.iterator](): IterableIterator<T>;

  /** The class's name, which survives minification. */
  abstract get [Symbol.toStringTag](): string;

  /** The items as an array, in iteration order. A map gives `[key, value]` pairs, which its constructor takes back. */
  toJSON(): T[] {
    return Array.from(this);
  }

  /** @internal What matchers and `EqualityComparer.byValue` compare. */
  [CONTENTS](_unordered: Unordered): unknown {
    return Array.from(this);
  }

  /** @internal See matchers.ts. */
  get asymmetricMatch(): undefined {
    return void this[Symbol.toStringTag];
  }

  /** @internal What Jest copies for the diff of a failure. It would otherwise run every getter in the engine. */
  get [Symbol.for('@jest/serializableProperties')](): string[] | undefined {
    return Object.hasOwn(this, ENTRIES) ? Object.keys(this) : undefined;
  }

  /** @internal Turns the first items into what `console.log` shows after the name; maps override it. */
  protected _$preview(items: T[]): unknown {
    return items;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](depth: number | null, options: InspectOptions, inspect: Inspect): string {
    const name = `${nameOf(this)}(${this.size})`;
    if (depth !== null && depth < 0) return options.stylize(`[${name}]`, 'special');
    const limit = options.maxArrayLength ?? Infinity;
    const items: T[] = [];
    for (const item of this) {
      if (items.length >= limit) break;
      items.push(item);
    }
    // A collection may contain itself, and the host cannot see that cycle through a fresh preview.
    const body = inspect(this._$preview(items), { ...options, depth: Math.min(depth ?? 8, 8) });
    const hidden = this.size - items.length;
    return `${name} ${body.replace(/^Map\(\d+\) /, '')}${hidden > 0 ? ` … ${hidden} more` : ''}`;
  }
}

/**
 * A collection whose items can be read by position in constant time.
 *
 * @example
 * ```ts
 * const view: IndexedCollection<string> = new List(['a', 'b']).asReadOnly();
 * view.get(1); // => 'b'
 * ```
 */
export abstract class IndexedCollection<T> extends Collection<T> {
  /** The item at a position; throws a `RangeError` outside `0 … size - 1`. */
  abstract get(index: number): T;
}

/** The name of a collection's class. Asking the prototype leaves the collection as it is: see matchers.ts. */
export function nameOf(collection: Collection<unknown>): string {
  return Object.getPrototypeOf(collection)[Symbol.toStringTag];
}

export function changedDuringIteration(collection: string): InvalidOperationError {
  return new InvalidOperationError(`${collection}: the collection was changed during iteration`);
}
