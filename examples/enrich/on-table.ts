import { column, table } from 'hashlinq/columns';
import type { Account, Store } from './accounts.js';

export function onTable(initial: Iterable<Account>): Store {
  let live = table(initial).indexBy((a) => a.id);
  // The first query fills the index, which no request should wait for.
  live.count();
  let lastAdded: Promise<unknown> = Promise.resolve();

  async function append(accounts: readonly Account[]): Promise<number | undefined> {
    const taken = live.firstOrDefault((a) => a.id.isIn(accounts.map(({ id }) => id)));
    if (taken !== undefined) return taken.id;
    const next = live.concat(table(accounts));
    // An index that has to grow does so in slices of time, while `live` serves.
    await next.countAsync();
    live = next;
    return undefined;
  }

  return {
    enrich: (events) =>
      table(events)
        .leftJoin(
          live,
          (e) => e.account,
          (a) => a.id,
          (e, a) => ({ id: e.id, account: e.account, name: a.name, country: a.country, plan: a.plan }),
        )
        .toArray(),

    add(accounts) {
      // Two appends to the same table would each lack the other's rows.
      const added = lastAdded.then(() => append(accounts));
      lastAdded = added.catch(() => {});
      return added;
    },

    summarize: ({ by, equal }, signal) =>
      equal
        .reduce((rows, [name, value]) => rows.where((a) => column(a, name).eq(value)), live)
        .summarizeBy(
          (a) => a[by],
          (g) => ({ accounts: g.count(), credit: g.sum((a) => a.credit) }),
        )
        .toArrayAsync({ signal }),
  };
}
