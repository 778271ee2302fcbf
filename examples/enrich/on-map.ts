import { setImmediate } from 'node:timers/promises';
import type { Account, Store } from './accounts.js';

/** A summary lets the event loop turn after this many accounts. */
const SLICE_ROWS = 2 ** 18;

export function onMap(initial: Iterable<Account>): Store {
  const all = [...initial];
  const byId = new Map<number, Account>();
  for (const account of all) byId.set(account.id, account);

  return {
    enrich: (events) =>
      events.map(({ id, account }) => {
        const found = byId.get(account);
        return { id, account, name: found?.name ?? null, country: found?.country ?? null, plan: found?.plan ?? null };
      }),

    async add(accounts) {
      const taken = accounts.find(({ id }) => byId.has(id));
      if (taken !== undefined) return taken.id;
      for (const account of accounts) {
        all.push(account);
        byId.set(account.id, account);
      }
      return undefined;
    },

    async summarize({ by, equal }, signal) {
      const groups = new Map<string, { key: string; accounts: number; credit: number }>();
      for (let start = 0, { length } = all; start < length; start += SLICE_ROWS) {
        await setImmediate();
        signal.throwIfAborted();
        let rows = all.slice(start, Math.min(start + SLICE_ROWS, length));
        for (const [name, value] of equal) rows = rows.filter((account) => account[name] === value);
        for (const account of rows) {
          const key = account[by];
          if (!groups.has(key)) groups.set(key, { key, accounts: 0, credit: 0 });
          const group = groups.get(key)!;
          group.accounts++;
          group.credit += account.credit;
        }
      }
      return [...groups.values()];
    },
  };
}
