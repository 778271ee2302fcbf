import { readFileSync } from 'node:fs';

/** What a query did. notation.ts explains the text. */
export interface Observation {
  readonly outcome: string;
  /**
   * A word for each streamed source, in the order of the query's text: `-` if it was never read, or else how many
   * elements it gave, then `e` if it was read to its end, `d` if it was disposed before that, `o` if it was left open.
   */
  readonly reads: string;
  /** How often callbacks ran. */
  readonly calls: number;
}

/** .NET takes shortcuts where it knows the count of a source, and more where it can also index it. */
export type SourceKind = 'stream' | 'counted' | 'indexed';

/** A query, and what .NET 10 did with it over each kind of source. */
export interface QueryCase extends Record<SourceKind, Observation> {
  /** Steps joined by ` > `, such as `from [1,2] > where $even > first`. */
  readonly query: string;
}

/** A number of calls, with the outcome if that is not the one over streams. */
type Brief = number | [calls: number, outcome: string];

export function loadFixture<Entry>(name: string): Entry[] {
  return JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));
}

export function loadQueryCases(name: 'operators' | 'chains'): QueryCase[] {
  return loadFixture<[string, string, string, number, Brief, Brief]>(name).map((entry) => {
    const [query, outcome, reads, calls, indexed, counted] = entry;
    const expand = (brief: Brief): Observation =>
      Array.isArray(brief) ? { outcome: brief[1], reads: '', calls: brief[0] } : { outcome, reads: '', calls: brief };
    return { query, stream: { outcome, reads, calls }, indexed: expand(indexed), counted: expand(counted) };
  });
}

/** One call on a collection, and what .NET 10 did. */
export interface CollectionStep {
  /** A member by its .NET name with its arguments, such as `Insert 0 4`; see collection-interpreter.ts for the rest. */
  readonly call: string;
  /** Empty if the member returns nothing. */
  readonly outcome: string;
  /** What the listeners of an `ObservableCollection` were told. */
  readonly events: string;
}

/** Each script begins with a `new` step. */
export function loadCollectionScripts(): CollectionStep[][] {
  return loadFixture<string[]>('collections').map((script) =>
    script.map((step) => {
      const [head, ...events] = step.split(' & ');
      const [call, outcome = ''] = head.split(' = ');
      return { call, outcome, events: events.join(' ') };
    }),
  );
}
