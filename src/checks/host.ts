/**
 * A constructor that returns its argument makes a subclass put its `#private` fields on that. No reflection, proxy trap or
 * copy sees such a field, and it is much cheaper than a `WeakMap`, which crawls with millions of keys.
 */
export class Host {
  constructor(value: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return value;
  }
}
