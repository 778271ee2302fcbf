export type KeyKind = 'int' | 'string' | 'ignoreCase' | 'pair';
export type JoinRequest = Readonly<{ kind: KeyKind; innerRows: number; outerRows: number }>;

export interface Row {
  readonly key: number | string;
  /** The second half of a pair. */
  readonly part: number;
  readonly value: number;
}

/** One to one on 30 bits, so distinct ids stay distinct, and remain small integers in every JavaScript engine. */
function scatter(id: number): number {
  const mixed = Math.imul(id, 0x2c1b3c6d) & 0x3fffffff;
  return mixed ^ (mixed >>> 15);
}

function makeRow(kind: KeyKind, id: number, value: number): Row {
  const bits = scatter(id);
  if (kind === 'int') return { key: bits, part: 0, value };
  if (kind === 'pair') return { key: bits >>> 10, part: bits & 1023, value };
  const text = `order-${bits.toString(36).padStart(6, '0')}`;
  return { key: kind === 'ignoreCase' && Math.random() < 0.5 ? text.toUpperCase() : text, part: 0, value };
}

/** Inner keys are unique, and each outer row matches one of them, picked at random. */
export function makeTables({ kind, innerRows, outerRows }: JoinRequest): [outer: Row[], inner: Row[]] {
  const inner = Array.from({ length: innerRows }, (_, i) => makeRow(kind, i, i));
  const outer = Array.from({ length: outerRows }, (_, i) => makeRow(kind, Math.floor(Math.random() * innerRows), i));
  // Parsed, as real rows are: a string made by concatenation is laid out differently.
  return JSON.parse(JSON.stringify([outer, inner]));
}
