import { checkOptionalFunction, wrongType } from '../../arguments.js';
import { List } from '../../collections/linear/list.js';
import { describe } from '../../describe.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { DuplicateKeyError } from '../../errors.js';
import { ArrayBuilder } from '../buffer.js';
import { type Fold, Folded } from '../cursors/fold.js';
import { isShortChain } from '../cursors/fused.js';
import { mapStep } from '../cursors/steps.js';
import { type Query, STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';

export function toArray<T>(source: Query<T>): Query<T[]> {
  if (isShortChain(source) && source.source.knownCount() <= BLOCK_SIZE) return new Folded(source, new SmallArray<T>());
  return terminal(source, (cursor, run) => {
    const builder = new ArrayBuilder<T>();
    return () => builder.fill(cursor, run);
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

export function toList<T>(source: Query<T>): Query<List<T>> {
  return mapStep(toArray(source), (items) => List.adopt(items));
}

export function toSet<T>(source: Query<T>): Query<Set<T>> {
  return new Folded(source, new ToSet<T>());
}

class ToSet<T> implements Fold<T, Set<T>> {
  private readonly set = new Set<T>();

  add(item: T): boolean {
    this.set.add(item);
    return false;
  }

  result(): Set<T> {
    return this.set;
  }
}

type Part<T> = (item: T) => unknown;

/** Without `key`, the source holds `[key, value]` pairs. */
export function toMap<T>(source: Query<T>, key?: Part<T>, element?: Part<T>): Query<Map<unknown, unknown>> {
  checkOptionalFunction('toMap', 'key', key);
  checkOptionalFunction('toMap', 'element', element);
  const keyOf = key ?? ((item: T) => asPair(item)[0]);
  const elementOf = element ?? (key === undefined ? (item: T) => asPair(item)[1] : (item: T) => item);
  return terminal(source, (cursor, run) => {
    const map = new Map<unknown, unknown>();
    return () => {
      for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
        const size = map.size;
        const itemKey = keyOf(item);
        map.set(itemKey, elementOf(item));
        if (map.size === size) throw new DuplicateKeyError(`toMap: the key ${describe(itemKey)} occurs twice`);
      }
      return run.wait === null ? map : STOP;
    };
  });
}

function asPair(item: unknown): readonly unknown[] {
  if (!Array.isArray(item)) throw wrongType('toMap', 'each element', 'a [key, value] pair', item);
  return item;
}
