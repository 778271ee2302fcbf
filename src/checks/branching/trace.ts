// A callback that describes, such as that of a table's `where`, works with placeholders: expressions, and the fields of a
// summary or a window. This notes which of them one call makes, and can hand out a stand-in for one.

/** The making of one placeholder. Its operands are other placeholders, or plain values. */
export interface Step {
  readonly name: string;
  readonly operands: readonly unknown[];
  readonly made: object;
  /** Set for a row, which a side of an outer join may lack. */
  readonly isRow: boolean;
}

export class Trace {
  readonly steps: Step[] = [];
  /** The rows whose fields were listed, as a spread does. */
  listed: object[] = [];
  result: unknown;
  /** What the call threw, if it did. */
  failure: { readonly error: unknown } | undefined;

  /** A replay of `first` has `standIn` in the place of the step `replaced`, which is -1 for none. */
  constructor(
    readonly first: Trace | null = null,
    readonly replaced = -1,
    readonly standIn?: unknown,
  ) {}

  add<P extends object>(name: string, operands: readonly unknown[], made: P, isRow: boolean): P {
    return this.steps.push({ name, operands, made, isRow }) - 1 === this.replaced ? (this.standIn as P) : made;
  }

  /** Those of the result. One that is no plain record is a single field. */
  fields(): [name: string, value: unknown][] {
    const { result } = this;
    const isRecord =
      typeof result === 'object' &&
      result !== null &&
      Object.getPrototypeOf(Object.getPrototypeOf(result) ?? Object.prototype) === null;
    return isRecord ? Object.entries(result) : [['', result]];
  }

  /** All that went into a step or into the result. */
  uses(): unknown[] {
    return [...this.steps.flatMap(({ operands }) => operands), ...this.fields().flatMap(([, value]) => value)];
  }
}

let current: Trace | null = null;

/** Runs a call under a trace, or under none. */
export function traced<R>(trace: Trace | null, call: () => R): R {
  const outer = current;
  current = trace;
  try {
    return call();
  } finally {
    current = outer;
  }
}

/** Every placeholder is made through this. A replay needs only its methods, so it gets a look-alike, and does no work. */
export function placeholder<P extends object>(name: string, operands: readonly unknown[], make: () => P): P {
  const trace = current;
  if (trace === null) return make();
  const firsts = trace.first?.steps;
  const like = firsts?.[trace.steps.length] ?? firsts?.at(-1);
  return trace.add(name, operands, like === undefined || like.isRow ? make() : Object.create(like.made), false);
}

/** The same for the argument of a callback that stands for a row which may be missing. */
export function optionalRow<R extends object>(row: R): R {
  return current === null ? row : current.add('row', [], row, true);
}

export function noteListing(row: object): void {
  current?.listed.push(row);
}
