import { ABSENT } from '../../../engine/kernel/protocol.js';
import { type RowsById, sortById } from '../../../engine/sort/counting-sort.js';

/** The first build row with the id `i` is `firstRows[i + 1]`, so that `ABSENT` needs no branch. */
interface FirstRows {
  readonly firstRows: Int32Array;
  readonly unique: boolean;
}

/** The ids of the side that filled a table. What is derived from them is kept, since an index joins many times. */
export class BuildRows {
  private firsts: FirstRows | undefined;
  private groups: RowsById | undefined;

  /** @param rowsAreIds Whether the id of each row is its position. */
  constructor(
    readonly ids: Int32Array,
    readonly limit: number,
    readonly rowsAreIds = false,
  ) {}

  get isUnique(): boolean {
    return this.rowsAreIds || this.first.unique;
  }

  get byId(): RowsById {
    this.groups ??= sortById(this.ids, this.limit);
    return this.groups;
  }

  /** Replaces each id by its first build row. */
  toFirstRows(ids: Int32Array): Int32Array {
    if (this.rowsAreIds) return ids;
    const { firstRows } = this.first;
    for (let row = 0; row < ids.length; row++) ids[row] = firstRows[ids[row] + 1];
    return ids;
  }

  private get first(): FirstRows {
    this.firsts ??= firstRowsById(this);
    return this.firsts;
  }
}

function firstRowsById({ ids, limit }: BuildRows): FirstRows {
  const firstRows = new Int32Array(limit + 1).fill(ABSENT);
  let unique = true;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    if (id === ABSENT) continue;
    if (firstRows[id + 1] === ABSENT) firstRows[id + 1] = row;
    else unique = false;
  }
  return { firstRows, unique };
}
