import { describe } from '../checks/describe.js';
import { settled } from '../checks/promises.js';
import { CONTENTS, type HasContents } from './contents.js';

// What `EqualityComparer.byValue` sees in an object that default equality compares by reference, or refuses.

/** Items whose order does not count. */
export class AnyOrder {
  constructor(readonly items: readonly unknown[]) {}
}

/**
 * The kind is the prototype, since names are neither unique nor safe from minifiers. It is a string for the families
 * that a program often loads twice, or that have several implementations.
 */
export type KindAndValue = readonly [kind: unknown, value: unknown];

/** The members that are looked for. Any of them may be missing, or be something else. */
interface Shown extends Iterable<unknown>, Partial<HasContents> {
  readonly [field: string | symbol]: unknown;
}

const BOXES = ['Number', 'String', 'Boolean', 'BigInt', 'Symbol'];

export function kindAndValue(key: object): KindAndValue {
  const shown = key as Shown;
  const prototype: unknown = Object.getPrototypeOf(key);
  if (CONTENTS in key) return [prototype, shown[CONTENTS]!(anyOrder)];
  const tag = Object.prototype.toString.call(key).slice(8, -1);
  return builtIn(shown, tag, prototype) ?? fromLibrary(shown, tag) ?? [prototype, ownValue(shown)];
}

/** The own enumerable fields: each name and then its value, by name. */
export function namedFields(key: object): unknown[] {
  const fields: unknown[] = [];
  for (const name of Object.keys(key).sort()) fields.push(name, (key as Shown)[name]);
  return fields;
}

function anyOrder(items: Iterable<unknown>): AnyOrder {
  return new AnyOrder([...items]);
}

/** The runtime's own classes keep their state where neither `toJSON` nor fields show it. */
function builtIn(key: Shown, tag: string, prototype: unknown): KindAndValue | undefined {
  // The class that a tag names is one kind in every realm and polyfill. A subclass, which inherits the tag, is its own.
  const kind = Object.hasOwn(prototype ?? key, Symbol.toStringTag) ? tag : prototype;
  if (tag === 'Set' || tag === 'Map') return [kind, anyOrder(key)];
  if (key instanceof Set || key instanceof Map) return [prototype, anyOrder(key)];
  if (tag.startsWith('Temporal.')) return [kind, call(key, 'toJSON')];
  if (ArrayBuffer.isView(key)) return [kind, new Uint8Array(key.buffer, key.byteOffset, key.byteLength)];
  if (tag === 'ArrayBuffer' || tag === 'SharedArrayBuffer')
    return [kind, new Uint8Array(key as unknown as ArrayBuffer)];
  if (tag === 'URLSearchParams' || tag === 'Headers') return [kind, [...key]];
  if (tag === 'RegExp') return [prototype, [key.source, key.flags, namedFields(key)]];
  if (BOXES.includes(tag)) return [prototype, [key.valueOf(), namedFields(key)]];
  if (tag !== 'Error' && !(key instanceof Error)) return undefined;
  return [prototype, [key.name, key.message, key.cause, key.errors, namedFields(key)]];
}

function fromLibrary(key: Shown, tag: string): KindAndValue | undefined {
  if (Symbol.iterator in key || tag === 'Row') {
    // Arrow. The `toJSON` of a row turns a map's keys into strings, and a table has none.
    if (tag === 'Row' && typeof key.toJSON === 'function') return ['Arrow row', anyOrder(key)];
    if (/Vector<.*>$/.test(tag)) return ['Arrow vector', [...key]];
    if (typeof key.numRows === 'number' && 'schema' in key) return ['Arrow table', [...key]];
  }
  return typeof key._bsontype === 'string' ? [`bson ${key._bsontype}`, bsonValue(key)] : undefined;
}

function bsonValue(key: Shown): unknown {
  switch (key._bsontype) {
    case 'MinKey':
    case 'MaxKey':
      return null;
    case 'Long':
      // Its fields tell a signed 1 from an unsigned one.
      return String(key);
    case 'Binary':
      // Its `toJSON` leaves out the subtype, and its buffer may have spare room.
      return [key.sub_type, (key.buffer as Uint8Array).subarray(0, key.position as number)];
    default:
      return ownValue(key);
  }
}

function ownValue(key: Shown): unknown {
  if (typeof key.toJSON === 'function') {
    // The `toJSON` of a decimal depends on its library's settings, and shows the sign of zero.
    const json = call(key, typeof key.toExponential === 'function' ? 'toExponential' : 'toJSON');
    if (json !== null && json !== undefined && json !== key) return json;
    // An invalid date or duration. Its fields hold caches, and the time when it was made.
    if (Number.isNaN(call(key, 'valueOf'))) return Number.NaN;
  }
  const fields = namedFields(key);
  // Symbols alone do not count: runtimes keep their bookkeeping under them, on promises and blobs for instance.
  if (fields.length === 0) {
    throw new TypeError(
      `EqualityComparer.byValue: ${describe(key)} shows no value, neither by toJSON() nor in fields of its own. ` +
        'Give it a toJSON(), or say what identifies it with EqualityComparer.by',
    );
  }
  const symbols = Object.getOwnPropertySymbols(key).filter((name) =>
    Object.prototype.propertyIsEnumerable.call(key, name),
  );
  // The last part also keeps fields from being taken for what the `toJSON` of another instance gave.
  return [...fields, anyOrder(symbols.map((name) => [name, key[name]]))];
}

function call(key: Shown, method: string): unknown {
  return settled(method, (key[method] as (() => unknown) | undefined)?.());
}
