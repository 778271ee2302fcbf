import type { Table } from '../../src/columns/index.js';
import { type CsvOptions, readCsv, readCsvAsync } from '../../src/csv/index.js';

// Never run: the compiler checks this file.

type Same<A, B> = (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...same: Same<Expected, Actual> extends true ? [] : [never]
) => void;
declare const options: CsvOptions;

const payments = readCsv('', {
  columns: { id: 'string', amount: 'decimal', paid: 'date', cents: 'bigint', ok: 'boolean' },
});
is<Table<{ id: string | null; amount: number | null; paid: Date | null; cents: bigint | null; ok: boolean | null }>>()(
  payments,
);
is<Table<Record<string, string | null>>>()(readCsv(new Uint8Array(), { columns: 'string' }));
is<Table<Record<string, unknown>>>()(readCsv(new ArrayBuffer(0), options));
is<Table<{ n: number }>>()(readCsv<{ n: number }>('', { separator: ';' }));
is<Promise<Table<{ n: number | null }>>>()(readCsvAsync(new Blob([]), { columns: { n: 'number' } }));
is<Promise<Table<Record<string, unknown>>>>()(readCsvAsync(new Blob([]).stream(), { signal: AbortSignal.abort() }));

// @ts-expect-error There is no such kind.
readCsv('', { columns: { id: 'int' } });
// @ts-expect-error The column was not picked.
payments.where((p) => p.name.isNull());
// @ts-expect-error Only readCsvAsync can be aborted.
readCsv('', { signal: AbortSignal.abort() });
