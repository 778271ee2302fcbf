import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import { load, valuesOf } from '../machine/transfer.js';
import type { Vector } from '../machine/vector.js';
import { boxed } from '../storage/encode.js';
import { type Entries, entriesOf } from '../storage/entries.js';
import { Form } from '../storage/form.js';
import type { Edit } from './term.js';

const EDITS: Record<Edit, (text: string, bounds: readonly number[]) => string> = {
  slice: (text, bounds) => text.slice(bounds[0], bounds[1]),
  trim: (text) => text.trim(),
  toLowerCase: (text) => text.toLowerCase(),
  toUpperCase: (text) => text.toUpperCase(),
};

/** Changes each text. Once more rows have come than a dictionary has entries, it changes that instead, and keeps the codes. */
export class Editor {
  private readonly edited = new WeakMap<Entries, Entries>();
  private rows = 0;

  constructor(
    private readonly machine: Machine,
    private readonly edit: Edit,
    private readonly bounds: readonly number[],
  ) {}

  of(vector: Vector): Vector {
    const { machine, edited } = this;
    const { form, count, data, valid } = vector;
    const entries = form.entries!;
    this.rows += count;
    if (entries.length > (entries.isDictionary ? this.rows : count / 2)) {
      const texts = this.editAll(valuesOf(machine, vector.like(count, data, ALL)));
      const codes = load(machine, boxed(texts, null, 'string'));
      return codes.like(count, codes.data, valid);
    }
    if (edited.get(entries)?.length !== entries.length) {
      const texts = entries.pages.flatMap((page) => page.read(0, page.length));
      edited.set(entries, entriesOf(this.editAll(texts), true));
    }
    return vector.inForm(new Form('string', 'ints', form.width, form.base, 1, 0, edited.get(entries)), data);
  }

  private editAll(texts: unknown[]): unknown[] {
    const edit = EDITS[this.edit];
    for (let i = 0; i < texts.length; i++) texts[i] = edit(texts[i] as string, this.bounds);
    return texts;
  }
}
