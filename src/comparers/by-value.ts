import { settled } from '../checks/promises.js';
import { defaultEquals, defaultHash, Walk } from './default-equality.js';
import { combine, hashString, SEED } from './hashing.js';
import { type Equatable, kindOf } from './key-kind.js';
import { Plan } from './plan.js';
import { AnyOrder, kindAndValue, namedFields } from './value-of.js';

// A key is first read into a tree in which every node knows its hash. Matching the members of two sets takes their
// hashes, and without the tree each level of nested sets would hash all that is below it again.

class Node {
  readonly hash: number;
  /** A node found equal, so that parts which a key shares are compared once. */
  twin: Node = this;

  constructor(
    readonly kind: unknown,
    /** Nodes, and values that default equality compares rightly. */
    readonly parts: readonly unknown[],
    /** The object whose own `equals` has a say. */
    readonly judge?: Equatable,
  ) {
    let hash = typeof kind === 'string' ? hashString(kind) : SEED;
    for (const part of parts) {
      hash = kind === AnyOrder ? (hash + combine(SEED, hashOf(part))) | 0 : combine(hash, hashOf(part));
    }
    this.hash = hash;
  }
}

/** Most keys are smaller, and not worth a `Map`. */
const REMEMBER_FROM = 32;

/** Reads one key. */
class Reader {
  private readonly walk = new Walk();
  private objects = 0;
  private known: Map<object, unknown> | undefined;

  read(key: unknown, depth: number): unknown {
    if (typeof key !== 'object' || key === null) return key;
    if (++this.objects === REMEMBER_FROM) this.known = new Map();
    const node = this.known?.get(key) ?? this.readObject(key, depth);
    this.known?.set(key, node);
    return node;
  }

  private readObject(key: object, depth: number): Node {
    if (key instanceof AnyOrder) return new Node(AnyOrder, this.readAll(key.items, depth));
    switch (kindOf(key)) {
      case 'array':
        return new Node(Array, this.readAll(key as unknown[], depth));
      case 'record':
        return new Node(Object, this.readAll(namedFields(key), depth));
      case 'reference':
      case 'unhashable': {
        const [kind, value] = kindAndValue(key);
        const judges = typeof kind !== 'string' && typeof (key as Partial<Equatable>).equals === 'function';
        // An object and its value are one level; but a `toJSON` may give such an object again, without end.
        const wraps = value instanceof AnyOrder || Array.isArray(value);
        this.walk.enter(0, depth);
        return new Node(kind, [this.read(value, wraps ? depth : depth + 1)], judges ? (key as Equatable) : undefined);
      }
      default:
        return new Node(undefined, [key]);
    }
  }

  private readAll(items: readonly unknown[], depth: number): unknown[] {
    this.walk.enter(items.length, depth);
    const parts: unknown[] = [];
    for (let i = 0; i < items.length; i++) parts.push(this.read(items[i], depth + 1));
    return parts;
  }
}

function hashOf(part: unknown): number {
  return part instanceof Node ? part.hash : defaultHash(part);
}

function same(a: unknown, b: unknown): boolean {
  if (!(a instanceof Node && b instanceof Node)) return defaultEquals(a, b);
  if (a.twin === b.twin) return true;
  if (a.hash !== b.hash || a.kind !== b.kind || a.parts.length !== b.parts.length) return false;
  const equal =
    a.kind === AnyOrder ? sameMembers(a.parts, b.parts) : a.parts.every((part, i) => same(part, b.parts[i]));
  if (!equal || toldApart(a.judge, b.judge)) return false;
  b.twin = a.twin;
  return true;
}

/** Pairs the members off, since a set can hold two objects of one value. */
function sameMembers(left: readonly unknown[], right: readonly unknown[]): boolean {
  if (left.length === 1) return same(left[0], right[0]);
  const unpaired = new Map<number, unknown[]>();
  for (const member of right) {
    const hash = hashOf(member);
    unpaired.get(hash)?.push(member) ?? unpaired.set(hash, [member]);
  }
  return left.every((member) => {
    const peers = unpaired.get(hashOf(member)) ?? [];
    let at = peers.length - 1;
    while (at >= 0 && !same(member, peers[at])) at--;
    return at >= 0 && peers.splice(at, 1).length > 0;
  });
}

/** A class's `equals` may know what its `toJSON` leaves out. One that denies a value is itself, as for `NaN`, does not. */
function toldApart(a: Equatable | undefined, b: Equatable | undefined): boolean {
  if (a === undefined || b === undefined) return a !== b;
  return !settled('equals', a.equals(b)) && Boolean(a.equals(a) || b.equals(b));
}

function read(key: unknown): unknown {
  return typeof key === 'object' ? new Reader().read(key, 0) : key;
}

export function byValuePlan(): Plan {
  return new Plan(
    'byValue',
    (key) => hashOf(read(key)),
    (a, b) => a === b || same(read(a), read(b)),
  );
}
