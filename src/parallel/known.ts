/** Objects that two threads both have, by their numbers. It starts with those that another list has so far. */
export class Known {
  private readonly first: number;
  private readonly objects: unknown[] = [];
  private readonly ids = new Map<unknown, number>();

  constructor(private readonly earlier: Known | null) {
    this.first = earlier?.size ?? 0;
  }

  static of(objects: readonly unknown[]): Known {
    const known = new Known(null);
    for (const object of objects) known.add(object);
    return known;
  }

  get size(): number {
    return this.first + this.objects.length;
  }

  add(object: unknown): number {
    const id = this.first + this.objects.push(object) - 1;
    this.ids.set(object, id);
    return id;
  }

  at(id: number): unknown {
    return id < this.first ? this.earlier!.at(id) : this.objects[id - this.first];
  }

  idOf(object: unknown): number | undefined {
    const id = this.earlier?.idOf(object);
    return id !== undefined && id < this.first ? id : this.ids.get(object);
  }
}
