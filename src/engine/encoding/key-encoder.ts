import { kindOf, MAX_KEY_DEPTH, MAX_KEY_PARTS, type TypedArray, timeOf } from '../../comparers/key-kind.js';
import type { Plan } from '../../comparers/plan.js';
import { CONSTANT, DATE, FOLDED_STRING, LIST, MAX_PAYLOAD, RECORD, STRING } from '../kernel/protocol.js';
import { type PartTags, partTagsOf, writeFlatArrays, writeFlatRecords } from './flat-keys.js';
import { Shapes } from './shapes.js';
import { LONG_TAPE, type Tape } from './tape.js';

type Fields = Record<string, unknown>;

const FALSE = 0;
const TRUE = 1;
/** `null` is this and `undefined` the next, plus two for each `by` selector that led to the value. */
const NULL = 2;

const typedArrayNames: string[] = [];

/**
 * Writes one table's keys on tapes, so that keys have equal tapes just when their comparer calls them equal.
 *
 * It never judges a key. For one that is invalid, too large, or compared by reference or by its own methods, it
 * returns false, and the comparer then throws or the TypeScript engine serves. Equal keys get the same answer.
 */
export class KeyEncoder {
  private shapes: Shapes | null = null;
  private adding = false;
  /** What the current key may still use. */
  private parts = 0;
  private textEnd = 0;
  private nested = false;

  private readonly partTags: PartTags | undefined;

  constructor(protected readonly plan: Plan) {
    this.partTags = partTagsOf(plan);
  }

  /**
   * Appends keys from `start` on, until `end`, a key that it cannot write, or a tape long enough to send.
   * Returns where it stopped.
   */
  write(tape: Tape, keys: readonly unknown[], start: number, end: number, adding: boolean): number {
    // A getter of a key may look up another key in the same table.
    if (this.nested) return this.twin().write(tape, keys, start, end, adding);
    this.nested = true;
    this.adding = adding;
    const plan = this.plan;
    const plain = plan.kind === 'default';
    let position = start;
    try {
      for (; position < end; position++) {
        position = this.writeFlat(tape, keys, position, end);
        if (position === end) break;
        const { length, text } = tape;
        if (length + text.length > LONG_TAPE) break;
        this.parts = MAX_KEY_PARTS;
        this.textEnd = text.length + MAX_PAYLOAD;
        if (plain ? this.value(tape, keys[position], 0) : this.planned(tape, plan, keys[position], 0)) continue;
        tape.length = length;
        tape.text = text;
        break;
      }
    } finally {
      this.nested = false;
    }
    return position;
  }

  /** The names of the records that `writeFlat` takes. */
  get flatNames(): readonly string[] {
    return this.shapes?.latest.names ?? [];
  }

  /** Like `write`, for as long as the keys are flat and of one kind. */
  writeFlat(tape: Tape, keys: readonly unknown[], start: number, end: number): number {
    const key = keys[start];
    if (typeof key !== 'object') return start;
    if (Array.isArray(key))
      return this.partTags === undefined ? start : writeFlatArrays(tape, keys, start, end, this.partTags);
    const shape = this.shapes?.latest;
    const known = this.plan.kind === 'default' && shape !== undefined && shape.id >= 0;
    return known ? writeFlatRecords(tape, keys, start, end, shape) : start;
  }

  protected twin(): KeyEncoder {
    const twin = new KeyEncoder(this.plan);
    twin.shapes = this.shapes ??= new Shapes();
    return twin;
  }

  private planned(tape: Tape, plan: Plan, key: unknown, selectors: number): boolean {
    if (key === null || key === undefined) {
      tape.token(CONSTANT, NULL + selectors * 2 + (key === null ? 0 : 1));
      return true;
    }
    const parts = plan.parts;
    switch (plan.kind) {
      case 'default':
        return this.value(tape, key, 0);
      case 'ignoreCase':
        return typeof key === 'string' && this.string(tape, FOLDED_STRING, key);
      case 'ordinal':
        return typeof key === 'string' && this.string(tape, STRING, key);
      case 'by': {
        const selector = plan.selector!;
        return this.planned(tape, parts[0], selector(key), selectors + 1);
      }
      case 'tuple':
        if (!Array.isArray(key) || key.length !== parts.length) return false;
        tape.token(LIST, parts.length);
        for (let i = 0; i < parts.length; i++) if (!this.planned(tape, parts[i], key[i], 0)) return false;
        return true;
      case 'record':
        if (typeof key !== 'object') return false;
        tape.token(LIST, parts.length);
        for (let i = 0; i < parts.length; i++) {
          if (!this.planned(tape, parts[i], (key as Fields)[plan.fields[i]], 0)) return false;
        }
        return true;
      default:
        return this.sequence(tape, parts[0], key);
    }
  }

  private sequence(tape: Tape, element: Plan, key: unknown): boolean {
    const source = key as Partial<Iterable<unknown> & Iterator<unknown>>;
    if (typeof source[Symbol.iterator] !== 'function') return false;
    if (!Array.isArray(key) && typeof source.next === 'function') return false;
    const items: readonly unknown[] = Array.isArray(key) ? key : Array.from(key as Iterable<unknown>);
    const count = items.length;
    if (!this.spend(count, 0)) return false;
    tape.token(LIST, count);
    for (let i = 0; i < count; i++) if (!this.planned(tape, element, items[i], 0)) return false;
    return true;
  }

  protected spend(parts: number, depth: number): boolean {
    this.parts -= parts;
    return this.parts >= 0 && depth < MAX_KEY_DEPTH;
  }

  private string(tape: Tape, tag: number, text: string): boolean {
    if (tape.text.length + text.length > this.textEnd) return false;
    tape.string(tag, text);
    return true;
  }

  /** A value under default equality. */
  protected value(tape: Tape, value: unknown, depth: number): boolean {
    if (typeof value !== 'object' || value === null) return this.primitive(tape, value);
    switch (kindOf(value)) {
      case 'array':
        return this.array(tape, value as unknown[], depth);
      case 'record':
        return this.record(tape, value as Fields, depth);
      case 'date':
        tape.token(DATE, 2);
        tape.float(timeOf(value as Date));
        return true;
      case 'typedArray':
        return this.typedArray(tape, value as TypedArray);
      default:
        return false;
    }
  }

  private primitive(tape: Tape, value: unknown): boolean {
    if (typeof value === 'number') tape.number(value);
    else if (typeof value === 'string') return this.string(tape, STRING, value);
    else if (typeof value === 'boolean') tape.token(CONSTANT, value ? TRUE : FALSE);
    else if (value === null || value === undefined) tape.token(CONSTANT, NULL + (value === null ? 0 : 1));
    else if (typeof value === 'bigint') {
      tape.bigint(value);
      return tape.text.length <= this.textEnd;
    } else return false;
    return true;
  }

  private array(tape: Tape, items: readonly unknown[], depth: number): boolean {
    const count = items.length;
    if (!this.spend(count, depth)) return false;
    tape.token(LIST, count);
    for (let i = 0; i < count; i++) if (!this.value(tape, items[i], depth + 1)) return false;
    return true;
  }

  protected record(tape: Tape, record: Fields, depth: number): boolean {
    this.shapes ??= new Shapes();
    const { id, names } = this.shapes.resolve(Object.keys(record), this.adding);
    if (!this.spend(names.length, depth)) return false;
    tape.token(RECORD, names.length + 1);
    tape.number(id);
    for (let i = 0; i < names.length; i++) if (!this.value(tape, record[names[i]], depth + 1)) return false;
    return true;
  }

  protected typedArray(tape: Tape, items: TypedArray): boolean {
    if (!this.spend(Math.ceil(items.length / 4), 0)) return false;
    const name = items[Symbol.toStringTag];
    if (!typedArrayNames.includes(name)) typedArrayNames.push(name);
    tape.typedArray(items, typedArrayNames.indexOf(name));
    return true;
  }
}
