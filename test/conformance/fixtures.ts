import { readFileSync } from 'node:fs';

/** A query and what .NET 10 did with it. notation.ts explains the text. */
export interface QueryCase {
  /** Steps joined by ` > `, such as `from [1,2] > where $even > first`. */
  readonly query: string;
  readonly outcome: string;
  /**
   * A word for each streamed source, in the order of the query's text: `-` if it was never read, or else how many
   * elements it gave, then `e` if it was read to its end, `d` if it was disposed before that, `o` if it was left open.
   */
  readonly reads: string;
  /** How often callbacks ran. */
  readonly calls: number;
  /** The same query with arrays for sources, where .NET has shortcuts. */
  readonly overArrays: { readonly outcome: string; readonly calls: number };
}

export function loadFixture<Entry>(name: string): Entry[] {
  return JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));
}

export function loadQueryCases(name: 'operators' | 'chains'): QueryCase[] {
  return loadFixture<[string, string, string, number, number, string?]>(name).map(
    ([query, outcome, reads, calls, arrayCalls, arrayOutcome = outcome]) => ({
      query,
      outcome,
      reads,
      calls,
      overArrays: { outcome: arrayOutcome, calls: arrayCalls },
    }),
  );
}
