import type { Exact } from '../../columnar/storage/exact.js';
import type { Batch } from '../batch.js';
import type { CsvKind } from '../types.js';
import type { Shape } from './shape.js';

/** What a cell stands for. */
export interface Value {
  /** A number, 0 or 1 for a boolean, or the whole milliseconds of a date. */
  readonly value: number;
  /** For a date whose spelling has places finer than those. */
  readonly nanos?: number | undefined;
  /** In place of a value that no number stands for. */
  readonly exact?: Exact | undefined;
  /** If other cells can be read by it, and spelt again. */
  readonly shape?: Shape | undefined;
}

/** A cell is `'proof'` if the opposite reading cannot read it, and `'doubt'` if that gives another value. */
export type Evidence = 'proof' | 'doubt' | undefined;

/** One way to read the cells of a column, such as numbers with a decimal comma. */
export interface Reading {
  readonly kind: Exclude<CsvKind, 'string'>;
  /** Gives `null` for a cell that does not fit. */
  read(text: string): Value | null;
  /** Reads the cells that need no shape, and lists the others in UNREAD. Gives the length of the list. */
  start(batch: Batch): number;
  /** Reads the listed cells that have a shape, which is loaded. Gives the length of the list. */
  match(batch: Batch, from: number, to: number, length: number, style: number, shape: Shape): number;
  /** What the cells that the steps have read say against the opposite reading, if they may say anything. */
  witness?(batch: Batch, shapes: readonly Shape[]): ((value: number, style: number) => Evidence) | undefined;
  /** Finishes the values that the steps have read by shapes. */
  settle?(batch: Batch, shapes: readonly Shape[]): void;
  /** Spells a decoded value by its shape, or with at least so many places. */
  spell(value: unknown, style: Shape | number): string;
}
