const TOLERANCE = 1e-9;

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === 'number' && typeof b === 'number') return Math.abs(a - b) <= TOLERANCE * Math.abs(b);
  return a instanceof Date && b instanceof Date ? a.getTime() === b.getTime() : a === b;
}

/** Describes the first row in which two results differ by more than the rounding of a sum. */
export function firstDifference(actual: readonly object[], expected: readonly object[]): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} rows, not ${expected.length}`;
  const row = actual.findIndex((record, i) =>
    Object.keys({ ...record, ...expected[i] }).some(
      (name) => !isSame(record[name as never], expected[i][name as never]),
    ),
  );
  return row < 0 ? undefined : `row ${row} is ${JSON.stringify(actual[row])}, not ${JSON.stringify(expected[row])}`;
}

/**
 * A checksum has no tolerance, so each result is compared with the first. One that differs gets a checksum that no other
 * has, which fails the cell.
 */
export function resultReader(): (records: object[]) => number[] {
  let first: object[] | undefined;
  let differences = 0;
  return (records) => {
    first ??= records;
    const difference = firstDifference(records, first);
    if (difference === undefined) return [records.length];
    console.error(`A result differs from the first: ${difference}`);
    return [records.length, ++differences];
  };
}
