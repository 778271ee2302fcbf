import { wrongType } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { describe } from '../../checks/describe.js';
import { CapacityError, DuplicateKeyError } from '../../checks/errors.js';
import { checkSynchronous, settled } from '../../checks/promises.js';
import { List } from '../../collections/linear/list.js';
import { ArrayBuilder } from '../buffer.js';
import { type Fold, Folded, SHORT_ARRAY } from '../cursors/fold.js';
import { isShortChain } from '../cursors/fused.js';
import { mapStep } from '../cursors/steps.js';
import { type Answer, Family, type Mode, type Receiver, type Unawaited } from '../family.js';
import { type Query, STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';

export abstract class CollectOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * The elements in a new array.
   *
   * @example
   * ```ts
   * from(new Set([1, 2])).toArray(); // => [1, 2]
   * ```
   */
  toArray(): Answer<M, T[]> {
    return this.answer(toArray(this.query));
  }

  /**
   * The elements in a new `List`.
   *
   * @example
   * ```ts
   * from([1, 2]).toList().get(1); // => 2
   * ```
   */
  toList<S>(this: Receiver<M, S>): Answer<M, List<S>>;
  toList(): unknown {
    return this.answer(mapStep(toArray(this.query), (items) => List.adopt(items)));
  }

  /**
   * The elements in a native `Set`, which compares objects by reference.
   *
   * @example
   * ```ts
   * from([1, 2, 1]).toSet(); // => new Set([1, 2])
   * ```
   */
  toSet(): Answer<M, Set<T>> {
    return this.answer(new Folded(this.query, new ToSet<T>()));
  }

  /**
   * A native `Map` of `[key, value]` pairs. It compares object keys by reference, and throws `DuplicateKeyError` if a
   * key occurs twice.
   *
   * @example
   * ```ts
   * from('aba').countBy((s) => s).toMap(); // => new Map([['a', 2], ['b', 1]])
   * from(['a', 'bb']).toMap((s) => s.length); // => new Map([[1, 'a'], [2, 'bb']])
   * ```
   */
  toMap<K, V>(this: Receiver<M, readonly [K, V]>): Answer<M, Map<K, V>>;
  /** A native `Map` of the elements by key. Throws `DuplicateKeyError` if a key occurs twice. */
  toMap<K>(key: (item: T) => Unawaited<M, K>): Answer<M, Map<K, T>>;
  /** A native `Map` of what `element` selects. Throws `DuplicateKeyError` if a key occurs twice. */
  toMap<K, V>(key: (item: T) => Unawaited<M, K>, element: (item: T) => Unawaited<M, V>): Answer<M, Map<K, V>>;
  toMap(key?: (item: T) => unknown, element?: (item: T) => unknown): unknown {
    if (key !== undefined) checkSynchronous('toMap', 'key', key);
    this.checkCallback('toMap', 'element', element);
    const keyOf = key ?? ((item: T) => asPair(item)[0]);
    const elementOf = element ?? (key === undefined ? (item: T) => asPair(item)[1] : (item: T) => item);
    const filled = terminal(this.query, (cursor, run) => {
      const map = new Map<unknown, unknown>();
      return () => {
        for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
          const size = map.size;
          const itemKey = settled('toMap: key', keyOf(item), item);
          const value = elementOf(item);
          try {
            map.set(itemKey, value);
          } catch (cause) {
            throw tooLarge('Map', 'toDictionary', cause);
          }
          if (map.size === size) throw new DuplicateKeyError(`toMap: the key ${describe(itemKey)} occurs twice`);
        }
        return run.wait === null ? map : STOP;
      };
    });
    return this.answer(filled);
  }
}

function toArray<T>(source: Query<T>): Query<T[]> {
  if (isShortChain(source) && source.source.knownCount() <= SHORT_ARRAY) return new Folded(source, new SmallArray<T>());
  return terminal(source, (cursor, run) => {
    const builder = new ArrayBuilder<T>();
    return () => {
      checkLength(source.knownCount());
      return builder.fill(cursor, run);
    };
  });
}

/** Grows by `push`, which only a large result pays for dearly. */
class SmallArray<T> implements Fold<T, T[]> {
  private readonly items: T[] = [];

  add(item: T): boolean {
    this.items.push(item);
    return false;
  }

  result(): T[] {
    return this.items;
  }
}

class ToSet<T> implements Fold<T, Set<T>> {
  private readonly set = new Set<T>();

  add(item: T): boolean {
    try {
      this.set.add(item);
    } catch (cause) {
      throw tooLarge('Set', 'toHashSet', cause);
    }
    return false;
  }

  result(): Set<T> {
    return this.set;
  }
}

function tooLarge(native: string, instead: string, cause: unknown): CapacityError {
  return new CapacityError(`The runtime's ${native} holds no more keys. Use ${instead}`, { cause });
}

function asPair(item: unknown): readonly unknown[] {
  if (!Array.isArray(item)) throw wrongType('toMap', 'each element', 'a [key, value] pair', item);
  return item;
}
