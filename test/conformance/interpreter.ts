// Runs the text of a recorded query on hashlinq. Nothing here is tied to synchronous queries: a `Driver` says how
// sources are made, and terminals are awaited.
import { Enumerable } from 'hashlinq';
import type { Observation, SourceKind } from './fixtures.js';
import { printFailure, printResult } from './notation.js';
import { Vocabulary } from './vocabulary.js';

export interface Driver {
  /** `from` or `fromAsync`. */
  from(source): object;
  /** Which of .NET's runs it is held to. Reads are checked for streams only. */
  readonly kind: SourceKind;
  /** Makes a source. It is given an array, or for a stream a watched iterable that it must not read ahead. */
  source(items: Iterable<unknown>): unknown;
  /** Reads a query with `toArray` wherever .NET read it to its end with `foreach`, to reach the block paths. */
  readonly drains?: boolean;
}

export async function runQuery(query: string, driver: Driver): Promise<Observation> {
  const vocabulary = new Vocabulary();
  const streams: WatchedStream[] = [];
  const argument = (token: string): unknown => {
    if (token[0] === '^') return -Number(token.slice(1)) || Infinity;
    const value = vocabulary.argument(token);
    if (!Array.isArray(value)) return value;
    if (driver.kind !== 'stream') return driver.source(value);
    streams.push(new WatchedStream(value));
    return driver.source(streams.at(-1)!);
  };
  const steps = query.split(' > ').map((step) => {
    const [name, ...tokens] = step.split(' ');
    return { name, values: tokens.map(argument) };
  });

  let position = 0;
  let outcome: string;
  try {
    let value = start(steps[0].name, steps[0].values, driver);
    for (position = 1; position < steps.length; position++) {
      value = apply(value, steps[position].name, steps[position].values, driver);
      if (value instanceof Promise) value = await value;
    }
    outcome = printResult(value);
  } catch (error) {
    outcome = `${printFailure(error)}@${position}`;
  }
  return { outcome, reads: streams.join(' '), calls: vocabulary.calls };
}

function start(name: string, values: unknown[], driver: Driver): unknown {
  return driver.from(name === 'from' ? values[0] : Enumerable[name](...values));
}

function apply(query, name: string, values: unknown[], driver: Driver): unknown {
  if (name === 'loop') return driver.drains && values.length === 0 ? query.toArray() : loop(query, values[0]);
  if (name === 'groupBy:result') return query.groupBy(values[0], undefined, ...values.slice(1));
  return query[name.split(':')[0]](...values);
}

async function loop(query, limit: unknown): Promise<unknown[]> {
  const seen: unknown[] = [];
  if (Symbol.asyncIterator in query) {
    for await (const item of query) if (seen.push(item) === limit) break;
  } else {
    for (const item of query) if (seen.push(item) === limit) break;
  }
  return seen;
}

/** A generator that tells how far it was read and how it was left. */
class WatchedStream implements Iterable<unknown> {
  private opened = 0;
  private started = false;
  private given = 0;
  private ended = false;
  private returned = 0;

  constructor(private readonly items: readonly unknown[]) {}

  [Symbol.iterator](): Iterator<unknown> {
    this.opened++;
    const generator = this.generate();
    const finish = generator.return.bind(generator);
    generator.return = (value) => {
      this.returned++;
      return finish(value);
    };
    return generator;
  }

  toString(): string {
    if (this.opened > 1 || this.returned > 1) return `(opened ${this.opened} times, returned ${this.returned} times)`;
    if (!this.started) return this.opened === this.returned ? '-' : '0o';
    return `${this.given}${this.ended ? 'e' : this.returned ? 'd' : 'o'}`;
  }

  private *generate(): Generator<unknown> {
    this.started = true;
    while (this.given < this.items.length) yield this.items[this.given++];
    this.ended = true;
  }
}
