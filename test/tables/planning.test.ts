import { StringComparer } from 'hashlinq';
import { constant, table } from 'hashlinq/columns';
import { expect, it, vi } from 'vitest';
import { HashedSide } from '../../src/columnar/operators/join/inner-side.js';
import { describeEngines } from '../support/engines.js';
import { asWritten, passingKeys } from '../support/planning.js';

const upTo = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const both = (l, r) => ({ ...l, ...r });
const id = (r) => r.id;
const client = (r) => r.client;

const clients = table([
  { id: 1, tier: 'gold' },
  { id: 2, tier: 'tin' },
  { id: 3, tier: null },
  { id: null, tier: 'gold' },
]);
const orders = table([
  { client: 2, amount: 5 },
  { client: 1, amount: 50 },
  { client: 9, amount: -1 },
  { client: null, amount: 70 },
  { client: 1, amount: null },
]);

/** The values of one column, which must not depend on the plan. */
function valuesOf(query, name) {
  const rows = passingKeys(() => query.toArray());
  expect(asWritten(() => query.toArray())).toEqual(rows);
  return rows.map((row) => row[name]);
}

function hashedRows(query) {
  const finish = vi.spyOn(HashedSide.prototype, 'finish');
  try {
    query.count();
    return finish.mock.contexts.reduce((sum, side) => sum + side.rows, 0);
  } finally {
    finish.mockRestore();
  }
}

describeEngines('a condition after a join', () => {
  const left = clients.leftJoin(orders, id, client, both);

  it('sees the nulls of a missing side', () => {
    expect(
      valuesOf(
        left.where((r) => r.amount.isNull()),
        'id',
      ),
    ).toEqual([1, 3, null]);
    expect(
      valuesOf(
        left.where((r) => r.amount.orElse(99).gt(10)),
        'amount',
      ),
    ).toEqual([50, null, null, null]);
    expect(
      valuesOf(
        left.where((r) => r.amount.gt(10).or(r.id.eq(3))),
        'id',
      ),
    ).toEqual([1, 3]);
    expect(
      valuesOf(
        left.where((r) => r.amount.gt(10).not()),
        'id',
      ),
    ).toEqual([2]);
  });

  it('does not turn a matched row of a full or a right join into an unmatched one', () => {
    const full = clients.fullJoin(orders, id, client, both);
    expect(
      valuesOf(
        full.where((r) => r.tier.isNull()),
        'amount',
      ),
    ).toEqual([null, -1, 70]);
    const right = clients.rightJoin(orders, id, client, both);
    expect(
      valuesOf(
        right.where((r) => r.tier.orElse('none').ne('gold')),
        'amount',
      ),
    ).toEqual([5, -1, 70]);
  });

  it('leaves what an anti join excludes', () => {
    const large = orders.where((r) => r.amount.gt(10));
    expect(
      valuesOf(
        clients.antiJoin(large, id, client).where((r) => r.tier.isNotNull()),
        'id',
      ),
    ).toEqual([2, null]);
  });

  it('does not move below a take', () => {
    expect(
      valuesOf(
        orders.take(2).where((r) => r.amount.gt(10)),
        'amount',
      ),
    ).toEqual([50]);
    const top = orders.orderByDescending((r) => r.amount).take(1);
    expect(valuesOf(clients.join(top, id, client, both), 'amount')).toEqual([]);
    expect(valuesOf(orders.skip(1).semiJoin(clients.take(1), client, id), 'amount')).toEqual([50, null]);
  });

  it('shows a map only the rows that the join has left', () => {
    const root = (amount) => {
      if (amount < 0) throw new RangeError('negative');
      return Math.sqrt(amount);
    };
    for (const joined of [clients.join(orders, id, client, both), orders.semiJoin(clients, client, id)]) {
      expect(
        valuesOf(
          joined.where((r) => r.amount.map(root).gt(3)),
          'amount',
        ),
      ).toEqual([50]);
    }
    const longs = table({ client: [1, 9], n: [1n, 2n ** 62n] }).semiJoin(clients, client, id);
    expect(
      valuesOf(
        longs.where((r) => r.n.times(4n).gt(0n)),
        'n',
      ),
    ).toEqual([1n]);
  });

  it('moves into a summary only where all rows of a group agree', () => {
    const count = (g) => ({ n: g.count() });
    const zeros = table({ k: [0, -0] }).summarizeBy((r) => r.k, count);
    expect(
      valuesOf(
        zeros.where((r) => constant(1).dividedBy(r.key).gt(0)),
        'n',
      ),
    ).toEqual([2]);
    const names = table({ k: ['a', 'A'] }).summarizeBy((r) => r.k, count, StringComparer.ordinalIgnoreCase);
    expect(
      valuesOf(
        names.where((r) => r.key.eq('a')),
        'n',
      ),
    ).toEqual([2]);
    expect(
      valuesOf(
        names.semiJoin(table({ id: ['a'] }), (r) => r.key, id),
        'n',
      ),
    ).toEqual([2]);
  });
});

describeEngines('joins in any order', () => {
  const spellings = {
    dense: (n) => n,
    sparse: (n) => Math.imul(n, 0x2545f491),
    text: (n) => `key ${n}`,
    long: (n) => BigInt(n) * 3n ** 25n,
  };

  it.each(Object.keys(spellings))('hash few more rows than count, on %s keys', (name) => {
    const spell = spellings[name];
    const people = table(upTo(2000, (i) => ({ id: spell(i), town: i % 100 })));
    const sales = table(upTo(20_000, (i) => ({ sale: spell(i), client: spell((i * 7) % 2000) })));
    const lines = table(upTo(80_000, (i) => ({ of: spell((i * 13) % 20_000), n: i })));
    const [sale, of] = [(r) => r.sale, (r) => r.of];
    const totals = lines.summarizeBy(of, (g) => ({ total: g.sum((r) => r.n) }));
    const queries = [
      people.join(sales, id, client, both).join(lines, sale, of, both),
      lines.join(sales, of, sale, both).join(people, client, id, both),
      people.join(sales, id, client, both).leftJoin(totals, sale, (r) => r.key, both),
    ];
    for (const joined of queries) {
      const query = joined.where((r) => r.town.eq(7));
      expect(valuesOf(query, 'town').length).toBeGreaterThanOrEqual(200);
      expect(hashedRows(query)).toBeLessThan(2500);
    }
  });

  it('sum floats to the same last bit', () => {
    const rows = table(upTo(200_000, (i) => ({ id: i, x: Math.sin(i) })));
    const sums = rows.summarizeBy(id, (g) => ({ x: g.sum((r) => r.x) }));
    const query = sums.semiJoin(table(upTo(10_000, (i) => ({ id: i * 19 }))), (r) => r.key, id);
    const total = () => query.summarize((g) => ({ x: g.sum((r) => r.x) }));
    expect(total()).toEqual(asWritten(total));
  });
});

it('explain shows where each condition will run', () => {
  const query = clients.join(orders, id, client, both).where((r) =>
    r.tier
      .eq('gold')
      .and(r.amount.gt(9))
      .or(r.tier.eq('tin').and(r.amount.lt(9))),
  );
  expect(
    passingKeys(() => query.select((r) => ({ id: r.id })).explain())
      .split('\n')
      .slice(1),
  ).toEqual([
    '  join id to a hash table of client',
    '    if it pays, keep only id among client',
    '      where tier.eq("gold").or(tier.eq("tin"))',
    '        table of 4 rows, reads id, tier',
    '    if it pays, keep only client among id',
    '      where amount.gt(9).or(amount.lt(9))',
    '        table of 5 rows, reads client, amount',
  ]);
});
