import { decode, encode, isBasic, type Spans } from './text.js';

/** Fewer values than this cost less to encode again than to keep. */
const MIN_KEPT = 1024;
const MAX_KEPT_SIZE = 2 ** 28;

/** Some entries in one place: as values, as bytes, or as both once the other form has been needed. */
export class Page {
  /** Whether the bytes are as the kernel wants them. Those from outside may be invalid, or have characters of four bytes. */
  isChecked: boolean;
  private encoded = 0;

  /** The values of a dictionary may grow. Nothing else changes. */
  constructor(
    public values: readonly unknown[] | null,
    public spans: Spans | null = null,
    readonly isBinary = false,
  ) {
    this.isChecked = spans === null || isBinary;
  }

  get length(): number {
    return this.values?.length ?? this.spans!.offsets.length - 1;
  }

  read(start: number, end: number): unknown[] {
    if (this.values !== null) return this.values.slice(start, end);
    const { bytes, offsets } = this.spans!;
    if (!this.isBinary) return decode(this.spans!, start, end);
    return Array.from({ length: end - start }, (_, i) => bytes.subarray(offsets[start + i], offsets[start + i + 1]));
  }

  /** How far towards `end` the entries from `start` on have about `size` bytes or fewer. It passes at least one. */
  reach(start: number, end: number, size: number): number {
    const { spans, values } = this;
    let stop = end;
    if (spans !== null && spans.offsets.length > end) {
      while (stop > start + 1 && spans.offsets[stop] - spans.offsets[start] > size) stop = (start + stop) >> 1;
      return stop;
    }
    let left = size - (values![start] as string).length;
    for (stop = start + 1; stop < end && left > 0; stop++) left -= (values![stop] as string).length;
    return stop;
  }

  /** The bytes of some entries, whose offsets start at index 0. They hold until the next call on any page. */
  spansOf(start: number, end: number): Spans {
    const { length } = this;
    if (this.values !== null && (this.spans === null || this.spans.offsets.length <= length)) {
      // Text that is read a second time will be read again.
      this.encoded += end - start;
      if (this.encoded <= length || length < MIN_KEPT || !this.keepBytes())
        return encode(this.values as string[], start, end);
    }
    return { bytes: this.spans!.bytes, offsets: this.spans!.offsets.subarray(start, end + 1) };
  }

  /** For bytes that are not all ASCII. */
  check(): void {
    if (!isBasic(this.spans!)) {
      this.values ??= this.read(0, this.length);
      this.spans = null;
    }
    this.isChecked = true;
  }

  /** Keeps its strings as bytes alone, if those can give them back. */
  dropValues(): void {
    if (!this.keepBytes()) return;
    if (isBasic(this.spans!)) this.values = null;
    else this.spans = null;
  }

  private keepBytes(): boolean {
    const { length } = this;
    this.encoded = 0;
    if (this.reach(0, length, MAX_KEPT_SIZE) < length) return false;
    const { bytes, offsets } = encode(this.values as string[], 0, length);
    this.spans = { bytes: bytes.slice(0, offsets[length]), offsets: offsets.slice(0, length + 1) };
    return true;
  }
}
