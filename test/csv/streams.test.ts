import { Readable } from 'node:stream';
import { CsvError, readCsv, readCsvAsync } from 'hashlinq/csv';
import { expect, it, vi } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { bytesOf, piecesOf } from './support.js';

const TEXT = 'name,n\né😀,1\nb,2\n';
const BYTES = bytesOf(TEXT);

describeEngines('readCsvAsync', () => {
  it.each([
    ['a Blob', () => new Blob([BYTES])],
    ['a web stream', () => new Blob([BYTES]).stream()],
    ['a Node stream', () => Readable.from([Buffer.from(BYTES)])],
    ['a stream of strings', () => Readable.from(TEXT.split(''))],
    ['a generator', () => piecesOf(BYTES, () => 3)],
  ])('reads %s', async (_, open) => {
    expect((await readCsvAsync(open())).toArray()).toEqual(readCsv(TEXT).toArray());
  });

  it('decodes across pieces, and tells the bytes read', async () => {
    const bytes = Buffer.from(TEXT, 'utf16le');
    const onProgress = vi.fn();
    const table = await readCsvAsync(
      piecesOf(bytes, () => 15),
      { encoding: 'utf-16le', onProgress },
    );
    expect(table.toArray()).toEqual(readCsv(TEXT).toArray());
    expect(onProgress.mock.calls.flat()).toEqual([15, 30, bytes.length]);
  });

  it('reads more files at once than there are instances', async () => {
    const reads = Array.from({ length: 20 }, (_, i) => readCsvAsync(piecesOf(bytesOf(`n\n${i}`), () => 1)));
    expect((await Promise.all(reads)).map((table) => table.toArray()[0].n)).toEqual([...reads.keys()]);
  });

  it('stops at the first fault of an endless source, and closes it', async () => {
    const rows = Buffer.from('1,2\n'.repeat(2 ** 14));
    const stream = new Readable({ read: () => stream.push(rows) });
    stream.push('a,b\n1,2\n1,2,3\n');
    await expect(readCsvAsync(stream)).rejects.toThrow(CsvError);
    expect(stream.destroyed).toBe(true);
  });

  it('lets a timer abort a source that never waits', async () => {
    const rows = bytesOf('1,2\n'.repeat(2 ** 14));
    async function* endless() {
      for (;;) yield rows;
    }
    const reading = readCsvAsync(endless(), { header: ['a', 'b'], signal: AbortSignal.timeout(1) });
    await expect(reading).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

it.each([true, false])('cancels a stalled stream, aborted before: %s', async (isBefore) => {
  const [controller, cancel, reason] = [new AbortController(), vi.fn(), new Error('stop')];
  if (isBefore) controller.abort(reason);
  const reading = readCsvAsync(new ReadableStream({ cancel }), { signal: controller.signal });
  setTimeout(() => controller.abort(reason));
  await expect(reading).rejects.toBe(reason);
  expect(cancel).toHaveBeenCalledWith(reason);
});

it('passes on the error of a source, and refuses what is none', async () => {
  const failing = new Readable({ read: () => failing.destroy(new Error('disk')) });
  await expect(readCsvAsync(failing)).rejects.toThrow('disk');
  await expect(readCsvAsync(TEXT)).rejects.toThrow('readCsv takes strings');
  await expect(readCsvAsync(Readable.from([{}]))).rejects.toThrow('each piece');
  await expect(readCsvAsync(new Blob([]), { signal: 1 })).rejects.toThrow('AbortSignal');
  expect(() => readCsv(new Blob([]))).toThrow('readCsvAsync takes streams');
});
