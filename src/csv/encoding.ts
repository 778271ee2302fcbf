import { CsvError } from './error.js';

/** So many bytes or units are made into a string, or taken from one, at a time. */
const PIECE = 2 ** 20;

/** Turns the pieces of a file into UTF-8. */
export class Transcoder {
  private readonly decoder: TextDecoder | undefined;
  private readonly encoder = new TextEncoder();
  /** The first half of a surrogate pair. */
  private held = '';

  constructor(encoding: string | undefined) {
    this.decoder = encoding === undefined ? undefined : new TextDecoder(encoding, { fatal: true });
  }

  *add(input: string | Uint8Array): Generator<Uint8Array> {
    const isText = typeof input === 'string';
    if (!isText && this.decoder === undefined) yield input;
    else {
      for (let at = 0; at < input.length; at += PIECE) {
        const text = this.held + (isText ? input.slice(at, at + PIECE) : this.decode(input.subarray(at, at + PIECE)));
        this.held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        yield this.encoder.encode(text.slice(0, text.length - this.held.length));
      }
    }
  }

  finish(): Uint8Array {
    return this.encoder.encode(this.held + (this.decoder === undefined ? '' : this.decode(undefined)));
  }

  private decode(bytes: Uint8Array | undefined): string {
    const decoder = this.decoder!;
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new CsvError(`the text is not ${decoder.encoding}, as the option encoding says`, { option: 'encoding' });
    }
  }
}

/** A piece of a file, from any realm, or `undefined` for any other value. */
export function pieceOf(value: unknown): string | Uint8Array | undefined {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = /ArrayBuffer]$/.test(Object.prototype.toString.call(value));
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}
