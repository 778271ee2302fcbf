import { describe } from '../../checks/describe.js';

const loosely = (name: string): string => name.replace(/[\s\u200b]/g, '').toLowerCase();

/** The `names` of `table`. One that no record has is a column of nulls, unless it looks like a misspelt field. */
export class PickedNames {
  private readonly absent: Set<string>;
  /** The fields of the records that were seen while a name was absent. */
  private readonly fields = new Set<string>();
  private readonly prototypes = new Set<object | null>([null, Object.prototype]);

  constructor(readonly names: readonly string[]) {
    this.absent = new Set(names);
  }

  get isSearching(): boolean {
    return this.absent.size > 0;
  }

  visit(record: object): void {
    for (const name of this.absent) if (name in record) this.absent.delete(name);
    for (const field in record) this.fields.add(field);
    for (let owner = Object.getPrototypeOf(record); !this.prototypes.has(owner); owner = Object.getPrototypeOf(owner)) {
      this.prototypes.add(owner);
      for (const [field, { get }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
        if (get !== undefined) this.fields.add(field);
      }
    }
  }

  check(): void {
    const fields = new Map([...this.fields].map((field) => [loosely(field), field]));
    for (const name of this.absent) {
      const field = fields.get(loosely(name));
      if (field === undefined) continue;
      throw new TypeError(
        `table: no record has the field ${describe(name)}, but some have ${describe(field)}. Write that`,
      );
    }
  }
}
