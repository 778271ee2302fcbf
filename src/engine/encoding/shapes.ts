/** A set of field names. Records with the same set are written in the order in which the table first met it. */
export interface Shape {
  readonly id: number;
  readonly names: readonly string[];
}

class Branch {
  shape: Shape | null = null;
  readonly next = new Map<string, Branch>();
}

/** Bounds the short cuts, so that records used as maps, with ever new names, cannot grow them without end. */
const MAX_BRANCHES = 4096;

/** The shapes of one table's records. A tape holds a shape's id in the place of its names. */
export class Shapes {
  /** The shape of the latest record: the next one most likely has it too. */
  latest: Shape = { id: -1, names: [] };
  private readonly bySortedNames = new Map<string, Shape>();
  /** A trie over names in the order in which they came, which saves sorting them. */
  private readonly root = new Branch();
  private branches = 0;

  /** The shape with these names. Unless `adding`, a new one gets an id that no stored key has. */
  resolve(names: readonly string[], adding: boolean): Shape {
    let branch: Branch | undefined = this.root;
    for (let i = 0; i < names.length && branch !== undefined; i++) {
      let next: Branch | undefined = branch.next.get(names[i]);
      if (next === undefined && this.branches < MAX_BRANCHES) {
        this.branches++;
        next = new Branch();
        branch.next.set(names[i], next);
      }
      branch = next;
    }
    let shape = branch?.shape ?? undefined;
    if (shape === undefined) {
      const sorted = JSON.stringify([...names].sort());
      shape = this.bySortedNames.get(sorted);
      if (shape === undefined) {
        if (!adding) return { id: -1, names };
        shape = { id: this.bySortedNames.size, names };
        this.bySortedNames.set(sorted, shape);
      }
      if (branch !== undefined) branch.shape = shape;
    }
    this.latest = shape;
    return shape;
  }
}
