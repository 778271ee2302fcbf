import type { Entries } from './entries.js';

/** What the values of a column are to a user. One of `'null'` has no others, and one of `'other'` can have any. */
export type Kind = 'number' | 'decimal' | 'bigint' | 'string' | 'binary' | 'boolean' | 'date' | 'null' | 'other';

/** Ints are unsigned in one or two bytes, or signed in four. The others have eight. */
export type Lane = 'ints' | 'longs' | 'floats';

/** What one of an integer stands for: `step / 10 ** scale`. Dates count milliseconds, so a day has a step of 86,400,000. */
export interface Unit {
  readonly step: number;
  readonly scale: number;
}

/** The powers of ten that a float holds exactly. No scale is larger. */
export const POWERS_OF_TEN: readonly number[] = /* @__PURE__ */ Array.from({ length: 23 }, (_, power) =>
  Number(`1e${power}`),
);

/** With fewer units than this, neighbouring decimals are different floats, each of which prints as its decimal. */
export const MAX_FLOAT_UNITS = 2 ** 52;

/**
 * How values lie in memory, at rest and in registers alike. A float is itself. An int is first added to `base`, which gives
 * an int32. That, or a long, is a code among `entries` if there are any, and otherwise so many of the unit.
 *
 * Text always has entries. Other kinds have them when a value fits no lane, as a decimal of 30 digits does: it is boxed.
 */
export class Form implements Unit {
  constructor(
    readonly kind: Kind,
    readonly lane: Lane,
    readonly width: number = lane === 'ints' ? 4 : 8,
    readonly base = 0,
    readonly step = 1,
    readonly scale = 0,
    readonly entries: Entries | null = null,
  ) {}

  /** The same values in other integers. */
  inLane(lane: Lane, width?: number, base?: number): Form {
    return new Form(this.kind, lane, width, base, this.step, this.scale, this.entries);
  }

  ofKind(kind: Kind): Form {
    return new Form(kind, this.lane, this.width, this.base, this.step, this.scale, this.entries);
  }

  hasUnit({ step, scale }: Unit): boolean {
    return this.step === step && this.scale === scale;
  }

  equals(other: Form): boolean {
    const { lane, width, base, entries } = other;
    return (
      this.lane === lane &&
      this.width === width &&
      this.base === base &&
      this.entries === entries &&
      this.hasUnit(other)
    );
  }
}

export const INTS: Form = /* @__PURE__ */ new Form('number', 'ints');
export const FLOATS: Form = /* @__PURE__ */ new Form('number', 'floats');
/** A flag is a byte, 0 or 1. */
export const FLAGS: Form = /* @__PURE__ */ new Form('boolean', 'ints', 1);
export const NULLS: Form = /* @__PURE__ */ new Form('null', 'ints', 1);

export function codesIn(kind: Kind, entries: Entries): Form {
  return new Form(kind, 'ints', 4, 0, 1, 0, entries);
}

export function integersOf(kind: Kind, lane: Lane, { step, scale }: Unit): Form {
  return new Form(kind, lane, undefined, 0, step, scale);
}

/** Numbers, decimals and bigints meet by value. */
export function isNumeric(kind: string): boolean {
  return kind === 'number' || kind === 'decimal' || kind === 'bigint';
}
