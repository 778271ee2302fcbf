// Why rows find no match or multiply, in the words of the page: its columns and its controls.
import { from, type JoinExplanation } from 'hashlinq';
import { comparerOf, type JoinChoice, keyOf } from './join.js';
import { count, quote, type Table } from './table.js';

type Rules = Pick<JoinChoice, 'comparer' | 'trim' | 'zeros'>;

export interface Hint {
  readonly text: string;
  /** What the form can be set to, and the label of a button for that. */
  readonly fix?: { readonly label: string; readonly rules: Rules };
}

const FILES = ['first', 'second'];
/** So many cells of the first file are looked for in the second, to find columns that would make a key. */
const SAMPLE_CELLS = 50_000;
const MAY_BE_THOUSANDS = /^\s*-?[1-9]\d{0,2}\.000\s*$/;

const list = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

/** From the loosest rules, each of these is a step back. The slow comparer is dropped first. */
const STRICTER: readonly Partial<Rules>[] = [
  { comparer: 'case' },
  { comparer: 'exact' },
  { zeros: false },
  { trim: false },
];

/** The strictest rules that match all the rows which the loosest do. */
function looserRules(tables: readonly Table[], choice: JoinChoice, matched: readonly number[]): Hint[] {
  // Rows that share a key share it under looser rules too, so one of them is tried for all.
  const groups = tables.map(({ rows }, side) =>
    from(rows)
      .summarizeBy(keyOf(choice, side)[0], (g) => ({ row: g.first(), times: g.count() }))
      .toArray(),
  );
  const matchedUnder = (rules: Rules): number[] => {
    const tried = { ...choice, ...rules };
    const keys = [0, 1].map((side) => keyOf(tried, side)[0]);
    const matches = (own: number): number =>
      from(groups[own])
        .semiJoin(
          groups[1 - own],
          (a) => keys[own](a.row),
          (b) => keys[1 - own](b.row),
          comparerOf(tried)[0],
        )
        .sum((group) => group.times);
    return [matches(0), matches(1)];
  };
  let rules: Rules = { comparer: 'accents', trim: true, zeros: true };
  const most = matchedUnder(rules);
  const gains = FILES.flatMap((file, side) =>
    most[side] > matched[side] ? `${count(most[side] - matched[side], 'row')} of the ${file} file` : [],
  );
  if (gains.length === 0) return [];
  for (const step of STRICTER) {
    const isChosen = (Object.keys(step) as (keyof Rules)[]).every((name) => rules[name] === choice[name]);
    if (!isChosen && matchedUnder({ ...rules, ...step }).every((rows, side) => rows === most[side]))
      rules = { ...rules, ...step };
  }
  const changes = [
    rules.comparer !== choice.comparer &&
      (rules.comparer === 'case' ? ['case', 'Ignoring case'] : ['case and accents', 'Ignoring case and accents']),
    rules.trim && !choice.trim && ['spaces', 'Ignore surrounding spaces'],
    rules.zeros && !choice.zeros && ['spare zeros', 'Take 007 and 7.0 for 7'],
  ].filter((change) => change !== false);
  const text = `Another ${list(gains)} would match with ${list(changes.map(([, control]) => quote(control)))}.`;
  return [{ text, fix: { label: `Ignore ${list(changes.map(([what]) => what))}`, rules } }];
}

/** Names the two columns that share the most values. */
function otherColumns([first, second]: readonly Table[]): Hint {
  const valuesOf = (rows: Table['rows'], name: string) =>
    from(rows)
      .select((row) => row[name])
      .where((value) => value.trim() !== '');
  const sample = first.rows.slice(0, SAMPLE_CELLS / first.columns.length);
  const columnsWith = from(first.columns)
    .selectMany((name) =>
      valuesOf(sample, name)
        .distinct()
        .select((value) => ({ name, value })),
    )
    .toLookup(({ value }) => value);
  const best = from(second.columns)
    .selectMany((other) =>
      valuesOf(second.rows, other)
        .where((value) => columnsWith.has(value))
        .distinct()
        .selectMany((value) => columnsWith.get(value))
        .countBy(({ name }) => name)
        .select(([name, shared]) => ({ name, other, shared })),
    )
    .orderByDescending(({ shared }) => shared)
    .firstOrDefault();
  const advice = best
    ? `Try ${quote(best.name)} = ${quote(best.other)} as the key: those columns have values in common.`
    : 'Try other columns as the key, and check that both files spell their values alike.';
  return { text: `No row matches, and no looser rule would help. ${advice}` };
}

function keptZeros(tables: readonly Table[], { keys }: JoinChoice): Hint[] {
  const cell = from(keys)
    .selectMany((pair) =>
      pair.map((name, side) => tables[side].rows.find((row) => MAY_BE_THOUSANDS.test(row[name]))?.[name]),
    )
    .firstOrDefault((found) => found !== undefined);
  return cell ? [{ text: `${quote(cell)} keeps its zeros, since its point may mark thousands.` }] : [];
}

export function hintsFor(tables: readonly Table[], choice: JoinChoice, report: JoinExplanation): Hint[] {
  const { outerRows, innerRows, unmatchedOuter, unmatchedInner, resultRows } = report;
  const unmatched = unmatchedOuter + unmatchedInner;
  const hints =
    unmatched > 0 ? looserRules(tables, choice, [outerRows - unmatchedOuter, innerRows - unmatchedInner]) : [];
  if (resultRows === 0 && hints.length === 0 && outerRows > 0 && innerRows > 0) hints.push(otherColumns(tables));
  if (unmatched > 0 && choice.zeros) hints.push(...keptZeros(tables, choice));
  for (const [side, file] of FILES.entries()) {
    for (const pair of choice.keys) {
      const [key] = keyOf({ ...choice, keys: [pair] }, side);
      const empty = from(tables[side].rows).count((row) => key(row) === null);
      if (empty > 0)
        hints.push({
          text: `${quote(pair[side])} is empty in ${count(empty, 'row')} of the ${file} file. Such a row matches nothing.`,
        });
    }
  }
  if (resultRows > outerRows - unmatchedOuter) {
    const names = choice.keys.map(([, name]) => quote(name)).join(' with ');
    const growth = `the join makes ${count(resultRows, 'row')} out of ${count(outerRows - unmatchedOuter, 'row')} of the first`;
    hints.push({
      text: `${names} repeats in the second file, so ${growth}. Unless that is meant, add a column to the key.`,
    });
  }
  return hints;
}
