// The join that the visitor has chosen. Each choice stands beside its own code, which the page shows.
import { type Enumerable, EqualityComparer, from, type JoinExplanation, keyOrNull, StringComparer } from 'hashlinq';
import { type Row, type Table, uniqueNames } from './table.js';

const COMPARERS = {
  exact: [undefined, ''],
  case: [StringComparer.ordinalIgnoreCase, 'StringComparer.ordinalIgnoreCase'],
  accents: [
    StringComparer.create('en', { sensitivity: 'base' }),
    "StringComparer.create('en', { sensitivity: 'base' })",
  ],
} as const;

/** On the text, since a number would round a long id. `12.000` keeps its zeros, since it may mean 12000. */
const SPARE_ZEROS = /^0+(?=\d+(\.0+)?$)|(?<=^-?\d+)\.0+$(?<!^-?[1-9]\d{0,2}\.000)/g;

export interface JoinChoice {
  /** For each part of the key, its column in each file. */
  readonly keys: readonly (readonly [first: string, second: string])[];
  readonly comparer: keyof typeof COMPARERS;
  readonly trim: boolean;
  /** Whether `007` and `7.0` are `7`. */
  readonly zeros: boolean;
  readonly kind: 'join' | 'leftJoin' | 'fullJoin' | 'antiJoin';
}

/** A row of the result; `null` where a side has no match. */
export type Cells = (string | null)[];

export interface Joined {
  readonly columns: readonly string[];
  /** Lazy, so that the first of ten billion rows can be shown. */
  readonly rows: Enumerable<Cells>;
  readonly rowCount: number;
  readonly report: JoinExplanation;
  readonly code: string;
}

export function keyOf(
  { keys, trim, zeros }: JoinChoice,
  side: number,
): [selector: (row: Row) => unknown, code: string] {
  const names = keys.map((pair) => pair[side]);
  const part = (row: Row, name: string): string | null => {
    const trimmed = row[name].trim();
    if (trimmed === '') return null;
    const text = trim ? trimmed : row[name];
    return zeros ? text.replace(SPARE_ZEROS, '') : text;
  };
  const parts = names.map((name) => {
    const field = /^[a-z_]\w*$/i.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
    const respelt = zeros ? ".replace(zeros, '')" : '';
    return trim ? `row${field}.trim()${respelt} || null` : `row${field}.trim() ? row${field}${respelt} : null`;
  });
  if (names.length === 1) return [(row) => part(row, names[0]), `(row) => ${parts[0]}`];
  return [
    (row) => keyOrNull(...names.map((name) => part(row, name))),
    `(row) => keyOrNull(\n  ${parts.join(',\n  ')},\n)`,
  ];
}

export function comparerOf({
  keys,
  comparer,
}: JoinChoice): [comparer: EqualityComparer<unknown> | undefined, lines: string[]] {
  const [text, code] = COMPARERS[comparer];
  if (text === undefined) return [undefined, []];
  if (keys.length === 1) return [text as EqualityComparer<unknown>, [`const comparer = ${code};`]];
  return [
    EqualityComparer.tuple(...keys.map(() => text)) as EqualityComparer<unknown>,
    [`const text = ${code};`, `const comparer = EqualityComparer.tuple(${keys.map(() => 'text').join(', ')});`],
  ];
}

export function joinTables(first: Table, second: Table, choice: JoinChoice): Joined {
  const { kind } = choice;
  const [firstKey, firstCode] = keyOf(choice, 0);
  const [secondKey, secondCode] = keyOf(choice, 1);
  const [comparer, comparerLines] = comparerOf(choice);
  const outer = from(first.rows);
  const report = outer.explainJoin(second.rows, firstKey, secondKey, comparer);
  const cells = (row: Row | undefined, { columns }: Table): Cells => columns.map((name) => row?.[name] ?? null);
  const rows =
    kind === 'antiJoin'
      ? outer.antiJoin(second.rows, firstKey, secondKey, comparer).select((row) => cells(row, first))
      : outer[kind as 'fullJoin'](second.rows, firstKey, secondKey, comparer).select(([a, b]) =>
          cells(a, first).concat(cells(b, second)),
        );

  const call = `(second, firstKey, secondKey${comparer ? ', comparer' : ''});`;
  const code = [
    ...(choice.zeros ? [`const zeros = ${SPARE_ZEROS};`] : []),
    `const firstKey = ${firstCode};`,
    `const secondKey = ${secondCode};`,
    ...comparerLines,
    '',
    `const report = from(first)\n  .explainJoin${call}`,
    `const rows = from(first)\n  .${kind}${call}`,
  ].join('\n');

  const { resultRows, unmatchedOuter, unmatchedInner } = report;
  const rowCount = {
    join: resultRows,
    leftJoin: resultRows + unmatchedOuter,
    fullJoin: resultRows + unmatchedOuter + unmatchedInner,
    antiJoin: unmatchedOuter,
  }[kind];
  const columns = uniqueNames(kind === 'antiJoin' ? first.columns : [...first.columns, ...second.columns]);
  return { columns, rows, rowCount, report, code };
}
