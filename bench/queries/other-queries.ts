// What the rest of a busy program has asked of the library before a measured query runs: 40 queries, no two callbacks
// alike, on enough rows to be hot. Whatever the library or V8 keeps for hot callbacks, these have had first call on it.
// biome-ignore-all format: a query to a line
import { from, StringComparer } from 'hashlinq';
import { scatter } from '../data/random.js';
import { scaled } from '../data/tables.js';

const VISITS = 80_000;

function makeTables() {
  const users = Array.from({ length: 2000 }, (_, id) => ({ id, mail: `user${id}@example.com`, team: id % 40 }));
  const pages = Array.from({ length: 300 }, (_, id) => ({ id, path: `/page/${id}`, site: id % 3, slot: id % 100 }));
  const countries = ['NO', 'PT', 'JP', 'BR', 'KE', 'NZ'].map((code, zone) => ({ code, zone }));
  const visits = Array.from({ length: scaled(VISITS) }, (_, id) => {
    const user = users[scatter(id) % users.length];
    const page = pages[scatter(id + 1) % pages.length];
    return {
      id, user: user.id, mail: user.mail, page: page.id, path: page.path, site: page.site, slot: page.slot,
      country: countries[id % countries.length].code, hour: id % 24, bytes: scatter(id) % 50_000,
      seconds: (id % 977) / 8, mobile: id % 3 === 0,
    };
  });
  return { users, pages, countries, visits };
}

export function runOtherQueries(): void {
  const { users, pages, countries, visits } = makeTables();
  const all = from(visits);
  const ignoreCase = StringComparer.ordinalIgnoreCase;

  all.where((v) => v.mobile).count();
  all.where((v) => v.hour > 0).sum((v) => v.bytes);
  all.where((v) => v.bytes > 100).select((v) => v.seconds * 1000).max();
  all.select((v) => ({ id: v.id, kilobytes: v.bytes / 1024 })).where((row) => row.kilobytes > 40).toArray();
  all.average((v) => v.seconds);
  all.maxBy((v) => v.bytes / (v.seconds + 1));
  all.select((v) => v.path).distinct().toArray();
  all.distinctBy((v) => v.user).toArray();
  all.distinctBy((v) => [v.user, v.site]).count();
  all.countBy((v) => v.country).toArray();
  all.countBy((v) => [v.country, v.hour]).toArray();
  all.countBy((v) => v.mail, ignoreCase).toArray();
  all.countBy((v) => ({ site: v.site, mobile: v.mobile })).toArray();
  all.countBy((v) => v.seconds / 2).toArray();
  all.groupBy((v) => v.page).select((g) => g.sum((v) => v.bytes + 512)).toArray();
  all.groupBy((v) => [v.site, v.country]).select((g) => g.average((v) => v.seconds / 60)).toArray();
  all.groupBy((v) => v.hour).select((g) => g.max((v) => v.bytes >> 10)).toArray();
  all.toLookup((v) => v.slot);
  all.toDictionary((v) => v.id);
  all.join(users, (hit) => hit.user, (u) => u.id, (v, u) => v.bytes + u.team).sum();
  all.join(users, (visit) => visit.mail, (u) => u.mail, (v, u) => ({ v, u }), ignoreCase).toArray();
  all.join(pages, (v) => [v.site, v.slot], (p) => [p.site, p.slot], (v, p) => v.hour + p.id).toArray();
  all.join(countries, (visit) => visit.country, (c) => c.code, (v, c) => [c.zone, v.hour]).countBy((row) => row[0]).toArray();
  all.leftJoin(pages, (visit) => visit.path, (p) => p.path, (v, p) => p?.site ?? v.site).toArray();
  all.semiJoin(users, (v) => v.user * 2, (user) => user.id).count();
  all.antiJoin(pages, (v) => v.page + 10, (p) => p.id).toArray();
  from(users).groupJoin(visits, (u) => u.id + 1, (v) => v.user + 1, (u, seen) => u.team + seen.count()).toArray();
  all.orderByDescending((visit) => visit.bytes).take(20).toArray();
  all.orderBy((visit) => visit.hour).thenBy((visit) => visit.seconds).toArray();
  all.aggregateBy((visit) => visit.site, 0, (total, v) => total + v.bytes).toArray();

  // An older build, raced by `--against`, ends here.
  if (typeof all.summarizeBy !== 'function') return;
  all.summarizeBy((visit) => visit.page, (g) => ({ hits: g.count(), bytes: g.sum((v) => v.bytes * 8) })).toArray();
  all.summarizeBy((v) => [v.country, v.site], (g) => ({ mean: g.average((v) => v.seconds + 1) })).toArray();
  all.summarizeBy((visit) => visit.user, (g) => ({ first: g.min((v) => v.id + 1), last: g.max((v) => v.id + 2) })).toArray();
  all.summarizeBy((v) => v.hour >> 2, (g) => ({ slow: g.count((v) => v.seconds > 100) })).toArray();
  all.summarizeBy((row) => row.path, (g) => ({ users: g.countDistinct((v) => v.user % 50) })).toArray();
  all.where((v) => v.slot > 2).summarizeBy((row) => row.country, (g) => ({ time: g.sum((v) => v.seconds - 1) })).toArray();
  all.summarizeBy((v) => v.mobile === true, (g) => ({ spread: g.standardDeviation((v) => v.bytes / 2) })).toArray();
  all.summarize((g) => ({ low: g.min((v) => v.seconds * 2), high: g.max((v) => v.bytes * 2) }));
  all.joinTo(from(users).toDictionary((row) => row.id), (row) => row.user, (v, u) => v.hour * u.team).toArray();
  all.joinTo(from(pages).toLookup((p) => [p.slot, p.site]), (v) => [v.slot, v.site], (v, p) => ({ v, p })).toArray();
}
