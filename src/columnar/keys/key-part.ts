import type { Plan } from '../../comparers/plan.js';
import { bounded, exactFloats, exactLongs, widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ABSENT, ALL } from '../machine/protocol.js';
import { EntryCache } from '../machine/text.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import { blended, flagVector, intVector, negated, numbered, type Vector } from '../machine/vector.js';
import { type Entries, WHOLE_SHARE } from '../storage/entries.js';
import { byValue, type Exact, fitsLong, inUnit, toDecimal } from '../storage/exact.js';
import { Form, isNumeric, type Kind, POWERS_OF_TEN } from '../storage/form.js';
import { fromUserValues, kindFor, kindOfValue, toUserValues } from '../storage/values.js';
import type { Outlook } from './buckets.js';
import type { KeyField } from './packing.js';
import { TextIndex } from './text-index.js';
import { ValueIndex } from './value-index.js';

// One column of a key becomes four fields, which are equal just when its values are, whatever their forms. The last flags
// the nulls, whose `low` is a filler that widens no range. The others are:
//
//   tag        low and high
//   USUAL      a long, in the unit of the first values that came; or the id of a text
//   FRACTION   the bits of a float that is no such long
//   OTHER      an id among all other values
//
// Nearly always only `low` is anything but zeros.

const [USUAL, FRACTION, OTHER] = [0, 1, 2];

type Fields = [low: KeyField, high: KeyField, tag: KeyField];

const isText = (kind: Kind): boolean => kind === 'string' || kind === 'binary';

export class KeyPart {
  /** The form of the first values that were added. */
  private home: Form | null;
  private filler: number | undefined;
  private texts: TextIndex | null = null;
  /** For as long as only these distinct entries have come, their codes serve as ids. */
  private own: Entries | null = null;
  private readonly caches: (EntryCache | undefined)[] = [];
  private others: ValueIndex | null = null;

  /** @param plan The default equality, or an ordinal comparer of strings. */
  constructor(
    private readonly machine: Machine,
    private readonly plan: Plan,
  ) {
    this.home = plan.kind === 'default' ? null : new Form('string', 'ints');
  }

  /** It adds nothing without an outlook. Unless `nullsMatch`, the fields of a null mean nothing. */
  fieldsOf(vector: Vector, nullsMatch: boolean, outlook: Outlook | null): KeyField[] {
    const { machine } = this;
    const { form, count, valid } = vector;
    if (form.kind !== 'null' && outlook !== null) this.home ??= form.kind === 'other' ? this.homeOf(vector) : form;
    const fields = form.kind === 'null' ? ([null, null, null] as Fields) : this.valueFields(vector, outlook);
    if (valid === ALL || !nullsMatch) return [fields[0], fields[1], fields[2], null];
    const [low, high, tag] = fields.map((field) => field && bounded(machine, field));
    if (outlook !== null) this.filler ??= low?.low ?? 0;
    return [
      this.orUnderNulls(low, vector, this.filler ?? 0),
      high && this.orUnderNulls(high, vector, 0),
      tag && this.orUnderNulls(tag, vector, 0),
      flagVector(count, negated(machine, valid, count)),
    ];
  }

  /** After this it allocates nothing that a later search needs, and keeps nothing of an earlier one. */
  settle(): void {
    if (this.own !== null) this.textIndex();
    this.caches.length = 0;
  }

  private homeOf(mixed: Vector): Form {
    const kind = kindOfValue(valuesOf(this.machine, mixed).find((value) => (value ?? null) !== null));
    return new Form(kind === 'null' ? 'other' : kind, 'ints');
  }

  private isOfHome(kind: Kind): boolean {
    const home = this.home?.kind ?? 'other';
    return kind !== 'other' && (kind === home || (isNumeric(kind) && isNumeric(home)));
  }

  private valueFields(vector: Vector, outlook: Outlook | null): Fields {
    const { kind } = vector.form;
    if (!this.isOfHome(kind)) return this.mixedFields(vector, outlook);
    return isText(kind)
      ? [this.textIds(vector, outlook), null, null]
      : (this.numberFields(vector) ?? this.exactFields(vector, outlook));
  }

  private numberFields(vector: Vector): Fields | null {
    const { machine } = this;
    const { form, count, valid } = vector;
    const home = this.home!;
    if (form.entries !== null) return null;
    if (form.lane === 'ints' && form.hasUnit(home)) return [vector, null, null];
    const isFiner = form.lane !== 'floats' && home.step === 1 && form.scale <= home.scale;
    let longs = isFiner ? exactLongs(machine, vector, home.scale)?.data : undefined;
    let tag: KeyField = null;
    if (longs === undefined) {
      const floats = exactFloats(machine, vector);
      if (floats === null) return null;
      const misfits = machine.take(count);
      longs = machine.take(count * 8);
      const found = machine.steps.floatsToLongs(
        longs,
        misfits,
        floats.data,
        valid,
        count,
        home.step,
        POWERS_OF_TEN[home.scale],
      );
      if (found < 0) return null;
      // The flag of a misfit is its tag.
      if (found > 0) tag = flagVector(count, misfits);
    }
    return this.split(longs, count, tag);
  }

  private split(longs: number, count: number, tag: KeyField): Fields {
    const { machine } = this;
    const [lows, highs] = [machine.take(count * 4), machine.take(count * 4)];
    const isLong = machine.steps.splitLongs(lows, highs, longs, count) === 1;
    return [intVector(count, lows), isLong ? intVector(count, highs) : null, tag];
  }

  /** What `numberFields` gives, for any values of the home's kind. */
  private exactFields(vector: Vector, outlook: Outlook | null): Fields {
    const { machine } = this;
    const values = valuesOf(machine, vector);
    const [at, tags] = [machine.take(values.length * 8), machine.take(values.length * 4)];
    const { longs, floats, words } = machine;
    for (const [row, value] of values.entries()) {
      const decimal = value === null ? null : toDecimal(value as Exact);
      const [long, isExact] = decimal === null ? [0n, value === null] : inUnit(decimal, this.home!);
      const plain = byValue(value);
      const tag = isExact && fitsLong(long) ? USUAL : typeof plain === 'number' ? FRACTION : OTHER;
      if (tag !== FRACTION) longs[(at >>> 3) + row] = tag === USUAL ? long : BigInt(this.otherId(plain, outlook));
      else if (Number.isNaN(plain)) longs[(at >>> 3) + row] = 0x7ff8n << 48n;
      else floats[(at >>> 3) + row] = plain as number;
      words[(tags >>> 2) + row] = tag;
    }
    return this.split(at, values.length, intVector(values.length, tags));
  }

  /** For a vector that may have values of other kinds than the home's. */
  private mixedFields(vector: Vector, outlook: Outlook | null): Fields {
    const { machine } = this;
    const values = toUserValues(valuesOf(machine, vector), vector.form.kind);
    const isUsual = values.map((value) => value !== undefined && this.isOfHome(kindOfValue(value)));
    const ids = values.map((value, row) =>
      isUsual[row] || value === null ? 0 : this.otherId(byValue(value), outlook),
    );
    const own = values.map((value, row) => (isUsual[row] ? value : null));
    const kind = kindFor(this.home?.kind ?? 'other', own);
    const usual = isUsual.includes(true)
      ? this.valueFields(vectorOf(machine, fromUserValues(own, kind), kind), outlook)
      : [null, null, null];
    const flags = vectorOf(machine, isUsual, 'boolean').data;
    const others = [ids, ids.map(() => 0), ids.map(() => OTHER)].map((ints) => vectorOf(machine, ints, 'number'));
    return others.map((other, i) => this.either(flags, usual[i], other)) as Fields;
  }

  private otherId(value: unknown, outlook: Outlook | null): number {
    this.others ??= new ValueIndex(this.plan);
    return this.others.idOf(value, outlook !== null);
  }

  private textIds(vector: Vector, outlook: Outlook | null): Vector {
    const entries = vector.form.entries!;
    const isFirst = this.texts === null && this.own === null && outlook !== null;
    if (isFirst && entries.isDistinct && !this.plan.folding && entries.length <= outlook.rows * WHOLE_SHARE)
      this.own = entries;
    if (entries === this.own) return vector;
    const texts = this.textIndex();
    const adding = outlook !== null;
    if (adding) texts.outlook = entries.isDictionary ? { rows: entries.length, areDistinct: true } : outlook;
    this.caches[+adding] ??= new EntryCache(this.machine, 4, (page, start, end, out) =>
      texts.write(page, start, end, out, adding),
    );
    const ids = this.caches[+adding]!.of(vector);
    if (isFirst && entries.isDictionary && texts.count === entries.length) entries.isDistinct = true;
    return intVector(vector.count, ids, adding ? 0 : ABSENT, texts.count - 1);
  }

  private textIndex(): TextIndex {
    const { machine, own } = this;
    this.texts ??= new TextIndex(machine, this.plan);
    const { texts } = this;
    if (own === null) return texts;
    this.own = null;
    texts.outlook = { rows: own.length, areDistinct: true };
    const ids = machine.take(own.length * 4);
    own.forEachPage(0, own.length, (page, start, end) => texts.write(page, start, end, ids, true));
    return texts;
  }

  private orUnderNulls(field: KeyField, { count, valid }: Vector, value: number): Vector {
    const filled = numbered(this.machine, value, count, 0);
    return this.either(valid, field, intVector(count, filled, value, value));
  }

  private either(flags: number, field: KeyField, other: Vector): Vector {
    const { machine } = this;
    const { count } = other;
    const [a, b] = [field ?? intVector(count, machine.zeros(count * 4), 0, 0), other].map((each) =>
      widened(machine, each),
    );
    return intVector(
      count,
      blended(machine, 4, flags, a.data, b.data, count),
      Math.min(a.low, b.low),
      Math.max(a.high, b.high),
    );
  }
}
