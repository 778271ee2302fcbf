import type { Batch } from '../batch.js';
import type { Reading, Value } from './reading.js';
import { constantShape, type Shape } from './shape.js';

/** Each captures the words for true. */
const CERTAIN = /^(?:(true)|false)$/i;
const ASKED = /^(?:(true|t|yes|y|1)|false|f|no|n|0)$/i;

export class BooleanReading implements Reading {
  readonly kind = 'boolean';

  /** @param isAsked Whether the options say that it is a boolean. */
  constructor(private readonly isAsked: boolean) {}

  read(text: string): Value | null {
    const words = (this.isAsked ? ASKED : CERTAIN).exec(text.trim());
    if (words === null) return null;
    const value = words[1] === undefined ? 0 : 1;
    return { value, shape: constantShape(text, value) };
  }

  start({ space, count, empty }: Batch): number {
    return space.steps.listCells(count, empty);
  }

  match({ space }: Batch, from: number, to: number, length: number, style: number, shape: Shape): number {
    return space.steps.matchNumbers(from, to, length, style, 1, shape.shift);
  }

  spell(_value: unknown, shape: Shape): string {
    return shape.spell('');
  }
}
