import type { TypedArray } from '../../comparers/key-kind.js';
import { KeyEncoder } from '../encoding/key-encoder.js';
import type { Tape } from '../encoding/tape.js';
import { RECORD } from '../kernel/protocol.js';
import { typeNumberOf } from './typed-arrays.js';

/** The key encoder, less all that it numbers in order of first appearance, on which threads would not agree. */
export class SharedKeyEncoder extends KeyEncoder {
  protected override twin(): KeyEncoder {
    return new SharedKeyEncoder(this.plan);
  }

  /** Writes the names, sorted, where a table of one thread has the id of a shape. */
  protected override record(tape: Tape, record: Record<string, unknown>, depth: number): boolean {
    const names = Object.keys(record).sort();
    if (!this.spend(names.length, depth)) return false;
    tape.token(RECORD, names.length * 2);
    for (const name of names)
      if (!this.value(tape, name, depth) || !this.value(tape, record[name], depth + 1)) return false;
    return true;
  }

  protected override typedArray(tape: Tape, items: TypedArray): boolean {
    if (!this.spend(Math.ceil(items.length / 4), 0)) return false;
    tape.typedArray(items, typeNumberOf(items));
    return true;
  }
}
