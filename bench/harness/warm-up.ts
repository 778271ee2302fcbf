import { Dictionary, EqualityComparer, from, StringComparer } from 'hashlinq';

// These rows share no shape with the measured ones, so the contestants' own property reads stay monomorphic.
interface Order {
  readonly id: number;
  readonly price: number;
  readonly code: string;
  readonly shop: number;
}

function orders(count: number): Order[] {
  return Array.from({ length: count }, (_, i) => ({ id: i * 7919, price: i / 8, code: `Item-${i}`, shop: i % 50 }));
}

function exercise<K>(rows: Order[], keyOf: (order: Order) => K, comparer?: EqualityComparer<K>): void {
  const results = [(a: Order) => a.id, (a: Order, b: Order) => a.price + b.price, (a: Order, b: Order) => ({ a, b })];
  for (const result of results) from(rows).join<Order, K, unknown>(rows, keyOf, keyOf, result, comparer).toArray();
  from(rows).distinctBy(keyOf, comparer).toArray();
  from(rows).countBy(keyOf, comparer).toArray();
  from(rows).groupBy(keyOf, comparer).toArray();

  const dictionary = new Dictionary<K, Order>([], comparer);
  for (const row of rows) dictionary.set(keyOf(row), row);
  for (const row of from(rows.values()).join(rows, keyOf, keyOf, (a) => a, comparer)) dictionary.get(keyOf(row));
}

function exercisePipelines(rows: Order[]): void {
  const selectors = [(o: Order) => o.id, (o: Order) => o.price, (o: Order) => o.shop];
  const predicates = [(o: Order) => o.shop > 5, (o: Order) => o.price > 1, (o: Order) => o.code !== ''];
  for (const [i, selector] of selectors.entries()) {
    from(rows).where(predicates[i]).select(selector).sum();
    from(rows).where(predicates[i]).orderBy(selector).select(selector).toArray();
  }
  from(rows)
    .orderBy((o) => o.code)
    .toArray();
}

/**
 * Runs the library with many callbacks and kinds of key, on small and larger inputs, as a real program would have.
 * Otherwise V8 would inline the cell's one selector into the operators, which no user can count on.
 */
export function warmUpLibrary(): void {
  const byShopAndId = EqualityComparer.create<Order>(
    (a, b) => a.shop === b.shop && a.id === b.id,
    (order) => order.id ^ order.shop,
  );
  for (const rows of [orders(20), orders(100), orders(3000)]) {
    exercise(rows, (o) => o.id);
    exercise(rows, (o) => o.price);
    exercise(rows, (o) => o.code);
    exercise<string>(rows, (o) => o.code, StringComparer.ordinalIgnoreCase);
    exercise(rows, (o) => [o.shop, o.id]);
    exercise(rows, (o) => ({ shop: o.shop, code: o.code }));
    exercise(rows, (o) => o, byShopAndId);
    exercisePipelines(rows);
  }
}
