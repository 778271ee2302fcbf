import { DIGITS_END } from '../machine/digits.js';
import {
  NO_BYTE,
  SHAPE_BYTES,
  SHAPE_DIGITS,
  SHAPE_LEAST,
  SHAPE_SOURCES,
  SHAPE_SPAN,
  ZERO,
} from '../machine/protocol.js';
import type { Workspace } from '../machine/workspace.js';

/**
 * How a cell is spelt, but for its digits. The grammars read one cell of each shape, and the kernel all the others, so it
 * needs to know no grammar. With the digits of a value, a shape gives its cell back.
 */
export class Shape {
  /** Text that stands for itself, or the place of a digit. */
  private readonly pieces: (string | number)[] = [];
  /** Those of the cell that it was made from. */
  readonly digits: Uint8Array = new Uint8Array(DIGITS_END.fraction);
  /** The place of a digit that cannot be 0. */
  leading = -1;
  /** The digits are divided by the one, and the other is added. */
  divisor = 1;
  shift = -0;
  /** For dates. A clock of twelve hours goes up to 11, and the afternoon is a shift. */
  lastHour = 23;
  /** For dates: whether it names no offset, and whether its day and its month could change places. */
  isLocal = false;
  isOrdered = false;
  /** For dates: whether it has places finer than milliseconds. */
  isFine = false;

  addText(text: string): void {
    this.pieces.push(text);
  }

  /** Adds some digits, of which the last has the place before `end`. */
  addDigits(text: string, end: number): void {
    for (let i = 0, place = end - text.length; i < text.length; i++, place++) {
      this.pieces.push(place);
      this.digits[place] = text.charCodeAt(i) - ZERO;
    }
  }

  /** Writes it for the steps that match it, and gives the bytes of a cell, or 0 if those are too many. */
  load({ bytes }: Workspace): number {
    bytes
      .fill(0xff, SHAPE_SPAN, SHAPE_SOURCES)
      .fill(NO_BYTE, SHAPE_SOURCES, SHAPE_DIGITS)
      .set(this.digits, SHAPE_DIGITS);
    const encoder = new TextEncoder();
    let length = 0;
    for (const piece of this.pieces) {
      const isText = typeof piece === 'string';
      const least = isText ? encoder.encode(piece) : [piece === this.leading ? ZERO + 1 : ZERO];
      if (length + least.length > SHAPE_BYTES) return 0;
      if (!isText) [bytes[SHAPE_SOURCES + piece], bytes[SHAPE_DIGITS + piece]] = [length, 0];
      for (const byte of least) {
        bytes[SHAPE_LEAST + length] = byte;
        bytes[SHAPE_SPAN + length++] = isText ? 0 : ZERO + 9 - byte;
      }
    }
    return length;
  }

  spell(digits: string): string {
    let text = '';
    for (const piece of this.pieces) text += typeof piece === 'string' ? piece : digits[piece];
    return text;
  }
}

/** The shape of just one text. */
export function constantShape(text: string, value: number): Shape {
  const shape = new Shape();
  shape.addText(text);
  shape.shift = value;
  return shape;
}
