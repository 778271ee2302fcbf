import { Chunk } from './chunk.js';
import { StoredColumn } from './column.js';
import { ColumnWriter, writeColumn } from './column-writer.js';
import { chunkOf } from './encode.js';
import { StringCodes } from './string-codes.js';

// A column that is appended to shares all its chunks with the earlier one, but for a tail of short ones. Each of those is at
// least twice as long as the next, so they are few, and a row is copied a few times in all.

/** A chunk of this many rows is not copied again. */
export const SETTLED_ROWS = 2 ** 14;

/** The two are of one kind, unless one has nothing but nulls. */
export function appended(earlier: StoredColumn, added: StoredColumn): StoredColumn {
  const kind = earlier.kind === 'null' ? added.kind : earlier.kind;
  const parts = earlier.parts.slice();
  let { strings } = earlier;
  for (const part of added.parts) {
    const pieces = [part];
    let { length } = part;
    while (length < SETTLED_ROWS && (parts.at(-1)?.length ?? Infinity) < Math.min(length * 2, SETTLED_ROWS)) {
      pieces.unshift(parts.pop()!);
      length += pieces[0].length;
    }
    if (pieces.length === 1) {
      parts.push(part);
      continue;
    }
    const values = ([] as unknown[]).concat(
      ...pieces.map((piece) => (piece instanceof Chunk ? piece : piece.make()).read()),
    );
    const isSettledText = kind === 'string' && length >= SETTLED_ROWS;
    if (isSettledText) strings ??= new StringCodes(0);
    const writer = isSettledText ? new ColumnWriter('', Infinity, strings) : undefined;
    parts.push(...(kind === 'string' ? writeColumn('', values, writer)[0].parts : [chunkOf(values, kind)]));
  }
  const column = new StoredColumn(kind, parts, { isBorrowed: earlier.traits.isBorrowed || added.traits.isBorrowed });
  column.strings = strings;
  return column;
}
