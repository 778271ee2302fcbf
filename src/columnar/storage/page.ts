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

  /**
   * The bytes of as many of some entries as have about `size` of them, and of at least one. They hold until the next call on
   * any page.
   */
  spansOf(start: number, end: number, size: number): Spans {
    const { length } = this;
    if (this.values !== null && (this.spans === null || this.spans.offsets.length <= length)) {
      // Text that is read a second time will be read again.
      if (this.encoded < length || length < MIN_KEPT || !this.keepBytes()) {
        const spans = encode(this.values as string[], start, end, size);
        this.encoded += spans.offsets.length - 1;
        return spans;
      }
    }
    const { bytes, offsets } = this.spans!;
    let stop = end;
    while (stop > start + 1 && offsets[stop] - offsets[start] > size) stop = (start + stop) >> 1;
    return { bytes, offsets: offsets.subarray(start, stop + 1) };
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
    const { bytes, offsets } = encode(this.values as string[], 0, length, MAX_KEPT_SIZE);
    if (offsets.length <= length) return false;
    this.spans = { bytes: bytes.slice(0, offsets[length]), offsets: offsets.slice() };
    return true;
  }
}
