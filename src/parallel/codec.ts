import { EntryCache } from '../columnar/machine/text.js';
import { StoredColumn } from '../columnar/storage/column.js';
import { Form } from '../columnar/storage/form.js';
import { Page } from '../columnar/storage/page.js';
import { CLASSES } from './classes.js';
import { type Packet, pack, unpack } from './column-packet.js';
import type { Known } from './known.js';
import { classOf, type SharedStorage, type TypedArray } from './shared-storage.js';

// Carries a graph of the engine's objects to another thread, as JSON, which can be read from shared memory without waiting for a
// message. Objects are numbered, and both sides start with some that they know. A reply starts with all those of its request.
//
// A value is itself, `[number]` for an object, or a record that spells what JSON cannot. An object is a list: its tag, and then
// what that needs. Whatever cannot be carried, such as a user's function, arrives as something that throws when it is used. The
// span then fails, and the calling thread does its work.

/** A class has its place in `CLASSES` for a tag. */
type Tag = number | 'array' | 'map' | 'regExp' | 'buffer' | 'view' | 'copy' | 'text' | 'column' | 'lost';
type Spelling = [Tag, ...unknown[]];

const TAGS = new Map(CLASSES.map(({ prototype }, tag) => [prototype, tag]));
/** Fewer strings than this go as they are. */
const FEW_STRINGS = 64;

function refuse(): never {
  throw new Error('Only the calling thread has this');
}

/**
 * A request shares the arrays that it refers to. A reply leaves a copy of each new one in a known buffer, where it may stay, or
 * else at some address of the machine.
 */
type Arrays =
  { readonly storage: SharedStorage; readonly query: object } | { place(array: TypedArray): TypedArray | number };

export class Encoder {
  /** Those of a request, which go beside its text. */
  readonly buffers: ArrayBufferLike[] = [];
  /** Of all entries, only strings are shared. */
  private readonly withheld = new Set<unknown>();

  /** @param known It adds the others. */
  constructor(
    private readonly known: Known,
    private readonly arrays: Arrays,
  ) {}

  encode(root: unknown): string {
    const { known } = this;
    const first = known.size;
    const spellings = [this.value(root)];
    for (let id = first; id < known.size; id++) spellings.push(this.spell(known.at(id) as object));
    return JSON.stringify(spellings);
  }

  private value(value: unknown): unknown {
    const type = typeof value;
    if (type === 'number')
      return Number.isFinite(value) && !Object.is(value, -0) ? value : { number: value === 0 ? '-0' : `${value}` };
    if (type === 'string' || type === 'boolean' || value === null) return value;
    if (type === 'bigint') return { bigint: `${value}` };
    if (value === undefined || value instanceof EntryCache) return {};
    return [this.known.idOf(value) ?? this.known.add(value)];
  }

  private spell(object: object): Spelling {
    const { arrays } = this;
    const isRequest = 'storage' in arrays;
    if (Array.isArray(object)) return ['array', Array.from(object, this.value, this)];
    if (object instanceof Map) return ['map', [...object].flat().map(this.value, this)];
    if (ArrayBuffer.isView(object)) return this.spellArray(object as TypedArray);
    if (isRequest && object instanceof StoredColumn && !object.traits.isPassing) {
      const chunks = arrays.storage.chunksOf(object, arrays.query);
      if (object.kind !== 'string') for (const { form } of chunks) this.screen(form);
      return ['column', object.kind, object.traits.isBorrowed === true, this.value(pack(chunks))];
    }
    if (isRequest && object instanceof Page) {
      const text = object.values !== null && object.length < FEW_STRINGS ? null : arrays.storage.textOf(object);
      return ['text', this.value(text), text === null ? object.values : null];
    }
    const tag = this.withheld.has(object) ? undefined : TAGS.get(Object.getPrototypeOf(object));
    if (tag === undefined) {
      const name = Object.prototype.toString.call(object);
      if (name === '[object SharedArrayBuffer]') return ['buffer', this.buffers.push(object as SharedArrayBuffer) - 1];
      return name === '[object RegExp]' ? ['regExp', (object as RegExp).source, (object as RegExp).flags] : ['lost'];
    }
    if (isRequest && object instanceof Form) this.screen(object);
    return [tag, Object.keys(object), Object.values(object).map(this.value, this)];
  }

  private spellArray(given: TypedArray): Spelling {
    const { arrays } = this;
    const name = given[Symbol.toStringTag];
    const placed =
      'storage' in arrays
        ? arrays.storage.copy(given)
        : this.known.idOf(given.buffer) !== undefined
          ? given
          : arrays.place(given);
    if (typeof placed === 'number') return ['copy', name, placed, given.length];
    const { buffer, byteOffset, length } = placed;
    return ['view', name, this.value(buffer), byteOffset, length];
  }

  private screen({ entries, kind }: Form): void {
    if (kind !== 'string') this.withheld.add(entries);
  }
}

export class Decoder {
  /**
   * @param known It adds the others.
   * @param heap The memory of the machine.
   */
  constructor(
    private readonly known: Known,
    private readonly buffers: readonly ArrayBufferLike[],
    private readonly heap: ArrayBufferLike,
  ) {}

  decode(text: string): unknown {
    const { known } = this;
    const [root, ...spellings] = JSON.parse(text) as [unknown, ...Spelling[]];
    const first = known.size;
    // An array needs its buffer, which may come after it.
    const blanks = spellings.map((spelling) => this.blank(spelling));
    const bufferAt = (id: number): unknown => (id < first ? known.at(id) : blanks[id - first]);
    const objects = spellings.map(
      (spelling, i) => (blanks[i] ?? this.array(spelling, bufferAt)) as Record<string, unknown>,
    );
    for (const object of objects) known.add(object);
    for (const [i, spelling] of spellings.entries()) this.fill(objects[i], spelling);
    for (const [i, spelling] of spellings.entries()) this.finish(objects[i], spelling);
    return this.value(root);
  }

  private value(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return this.known.at(value[0]);
    const { number, bigint } = value as { number?: string; bigint?: string };
    return number !== undefined ? Number(number) : bigint && BigInt(bigint);
  }

  private blank([tag, first, second]: Spelling): unknown {
    if (typeof tag === 'number') return tag === 0 ? {} : Object.create(CLASSES[tag].prototype);
    switch (tag) {
      case 'array':
        return [];
      case 'map':
        return new Map();
      case 'regExp':
        return new RegExp(first as string, second as string);
      case 'buffer':
        return this.buffers[first as number];
      case 'text':
        return new Page(second as string[] | null);
      case 'column':
        return new StoredColumn('null', []);
      default:
        return tag === 'lost' ? new Proxy(refuse, { get: refuse, set: refuse }) : undefined;
    }
  }

  private array([tag, name, ...place]: Spelling, bufferAt: (id: number) => unknown): TypedArray {
    const [Kind, [offset, length]] = [classOf(name as string), place.slice(-2) as number[]];
    if (tag === 'copy') return new Kind(this.heap, offset, length).slice();
    return new Kind(bufferAt((place[0] as number[])[0]) as SharedArrayBuffer, offset, length);
  }

  private fill(object: Record<string, unknown>, [tag, first, second]: Spelling): void {
    const values = tag === 'array' || tag === 'map' ? (first as unknown[]).map(this.value, this) : [];
    if (Array.isArray(object)) for (const value of values) object.push(value);
    else
      for (let i = 0; i < values.length; i += 2)
        (object as unknown as Map<unknown, unknown>).set(values[i], values[i + 1]);
    if (typeof tag !== 'number') return;
    for (const [i, name] of (first as string[]).entries()) object[name] = this.value((second as unknown[])[i]);
  }

  private finish(object: object, [tag, first, second, packet]: Spelling): void {
    if (tag === 'text' && first !== null) {
      const text = this.value(first) as Page['spans'] & { isChecked: boolean };
      Object.assign(object, { spans: text, isChecked: text.isChecked });
    } else if (tag === 'column') {
      const parts = unpack(this.value(packet) as Packet);
      Object.assign(object, new StoredColumn(first as Form['kind'], parts, { isBorrowed: second as boolean }));
    }
  }
}
