import type * as Arrow from 'apache-arrow';

/** An Arrow vector of UTF-8, built from one buffer: Arrow's own builder takes microseconds per string. */
export function utf8Vector(arrow: typeof Arrow, strings: readonly string[]): Arrow.Vector<Arrow.Utf8> {
  const text = strings.join('');
  const data = new TextEncoder().encode(text);
  const isAscii = data.length === text.length;
  const valueOffsets = new Int32Array(strings.length + 1);
  for (let i = 0; i < strings.length; i++) {
    valueOffsets[i + 1] = valueOffsets[i] + (isAscii ? strings[i].length : Buffer.byteLength(strings[i]));
  }
  return arrow.makeVector(arrow.makeData({ type: new arrow.Utf8(), length: strings.length, valueOffsets, data }));
}
