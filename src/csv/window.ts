import { CsvError } from './error.js';
import { MAX_ROW_BYTES } from './limits.js';
import { LINE_FEED, RETURN } from './machine/protocol.js';
import type { Workspace } from './machine/workspace.js';

/** A batch of rows comes from one window, and becomes a chunk of each column. */
export const WINDOW_BYTES = 2 ** 22;
/** For the line end that a file's last row may lack. */
const LAST_LINE_END = 1;

/**
 * The part of the file that is in memory. It is read only when full, or at the end of the file, so nothing depends on how
 * the input was cut.
 */
export class Window {
  /** The addresses of the first byte that has not been passed, and of the end of those that are ready. */
  start: number;
  end: number;
  /** Whether no more bytes follow. It then ends in a line end. */
  isLast = false;
  /** The line at its start, and the bytes before that. */
  line = 1;
  passed = 0;
  private address: number;
  private filled = 0;

  constructor(
    readonly space: Workspace,
    public capacity: number,
  ) {
    this.address = this.start = this.end = space.allocate(capacity + LAST_LINE_END);
  }

  /** Takes as many bytes as it has room for, and says how many. */
  fill(bytes: Uint8Array): number {
    const taken = bytes.subarray(0, this.capacity - this.filled);
    this.space.bytes.set(taken, this.address + this.filled);
    this.filled += taken.length;
    return taken.length;
  }

  /** Makes its whole lines ready to be read. */
  open(isLast: boolean): void {
    const { bytes } = this.space;
    this.isLast = isLast;
    if (isLast) bytes[this.address + this.filled++] = LINE_FEED;
    let end = this.address + this.filled;
    // A return may be the first half of a line end.
    if (bytes[end - 1] === RETURN) end--;
    while (end > this.start && bytes[end - 1] !== LINE_FEED && bytes[end - 1] !== RETURN) end--;
    this.end = end;
    this.checkEncoding();
  }

  lineOf(address: number): number {
    return this.line + this.space.steps.countLines(this.start, address);
  }

  passTo(address: number): void {
    this.line = this.lineOf(address);
    this.passed += address - this.start;
    this.start = address;
  }

  /** Drops the bytes that have been passed, or grows if there are none. Says whether that made room. */
  makeRoom(): boolean {
    const { space, address, start, capacity } = this;
    if (start === address) {
      if (capacity >= MAX_ROW_BYTES) return false;
      this.capacity = MAX_ROW_BYTES;
      this.address = space.allocate(MAX_ROW_BYTES + LAST_LINE_END);
    }
    space.bytes.copyWithin(this.address, start, address + this.filled);
    this.filled -= start - address;
    this.start = this.end = this.address;
    return true;
  }

  /** To decode a whole window would take longer than to read it. ASCII is valid, so most of that is left out. */
  private checkEncoding(): void {
    const { space, start, end, capacity } = this;
    const out = space.allocate(capacity);
    const size = space.steps.copyBeyondAscii(start, end, out);
    space.free(out, capacity);
    try {
      new TextDecoder('utf-8', { fatal: true }).decode(space.bytes.subarray(out, out + size));
    } catch {
      const mended = new TextEncoder().encode(space.textOf(start, end));
      const valid = space.bytes.subarray(start, end).findIndex((byte, at) => byte !== mended[at]);
      throw notUtf8(this.lineOf(start + valid));
    }
  }
}

export function notUtf8(line: number): CsvError {
  const advice = "Give the option encoding, such as 'windows-1252' or 'utf-16le'";
  return new CsvError(`the text is not UTF-8. ${advice}`, { line, option: 'encoding' });
}
