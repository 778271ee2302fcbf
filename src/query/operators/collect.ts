import { checkOptionalFunction, wrongType } from '../../arguments.js';
import { List } from '../../collections/list.js';
import { describe } from '../../describe.js';
import { DuplicateKeyError } from '../../errors.js';
import { ArrayBuilder } from '../buffer.js';
import { type Query, STOP, Stage, type Stop } from '../pipeline.js';
import { terminal } from '../terminal.js';
import { Fold, Folded } from './fold.js';
import { mapStep } from './steps.js';

export function toArray<T>(source: Query<T>): Query<T[]> {
  return new Folded<T, T[]>(source, ToArray);
}

class ToArray<T> extends Stage<T, T[]> {
  private readonly builder = new ArrayBuilder<T>();

  next(): T[] | Stop {
    return this.builder.fill(this.source, this.run);
  }
}

export function toList<T>(source: Query<T>): Query<List<T>> {
  return mapStep(toArray(source), (items) => List.adopt(items));
}

export function toSet<T>(source: Query<T>): Query<Set<T>> {
  return new Folded<T, Set<T>>(source, ToSet);
}

class ToSet<T> extends Fold<T, Set<T>> {
  private readonly set = new Set<T>();

  protected add(item: T): void {
    this.set.add(item);
  }

  protected addBlock(items: readonly T[], start: number, end: number): void {
    for (let i = start; i < end; i++) this.set.add(items[i]);
  }

  protected result(): Set<T> {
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
