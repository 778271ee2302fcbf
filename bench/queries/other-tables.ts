// Queries on tables that no cell times. A program runs many, so V8 must not fit the library to one.
// biome-ignore-all format: a query on each line
import { scramble } from '../data/random.js';

/** Enough for workers to take part, so that they too have run other queries. */
const ROWS = 200_000;

export async function runOtherTableQueries(): Promise<void> {
  const { table } = await import('hashlinq/columns');
  const draw = (row: number, count: number): number => (scramble(row) >>> 0) % count;
  const users = table(Array.from({ length: 2000 }, (_, id) => ({ id, name: `user ${id}`, team: id % 9 === 0 ? null : `t${id % 30}` })));
  const events = table(Array.from({ length: ROWS }, (_, row) => ({ user: draw(row, 2500), at: new Date(row * 1e6), bytes: BigInt(draw(row, 999)), ms: row % 11 === 0 ? null : draw(row, 700) / 8 })));
  const named = events.leftJoin(users, (e) => e.user, (u) => u.id, (e, u) => ({ ...e, name: u.name, team: u.team }));
  for (let round = 0; round < 10; round++) {
    named.where((r) => r.ms.gt(round).or(r.team.isNull())).summarizeBy((r) => r.team, (g) => ({ n: g.count(), ms: g.average((r) => r.ms) })).toArray();
    named.summarizeBy((r) => ({ month: r.at.month(), team: r.team.orElse('none') }), (g) => ({ bytes: g.sum((r) => r.bytes) })).orderBy((r) => r.month).toArray();
    named.where((r) => r.name.map((name) => name.endsWith('7'))).orderByDescending((r) => r.ms).take(20).toArray();
    events.semiJoin(users.where((u) => u.team.isIn(['t1', 't2'])), (e) => e.user, (u) => u.id).select((e) => ({ rate: e.bytes.toNumber().dividedBy(e.ms) })).toColumns();
    events.where((e) => e.user.between(5, 900).and(e.ms.lt(50))).summarize((g) => ({ users: g.countDistinct((e) => e.user), worst: g.max((e) => e.ms) }));
  }
}
