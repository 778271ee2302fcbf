// The queries as someone writes them who minds their cost: filters come first, and the small side of a join is inner.
// biome-ignore-all format: a join reads best with its selectors side by side
import { constant } from 'hashlinq/columns';
import type { Tables } from './generate.js';
import { both, during, isLate, net } from './phrases.js';

const nationsOf = ({ nation, region }: Tables, name: string) =>
  nation.semiJoin(region.where((r) => r.r_name.eq(name)), (n) => n.n_regionkey, (r) => r.r_regionkey);

const suppliersIn = ({ supplier, nation }: Tables, name: string) =>
  supplier.semiJoin(nation.where((n) => n.n_name.eq(name)), (s) => s.s_nationkey, (n) => n.n_nationkey);

export function q1({ lineitem }: Tables) {
  return lineitem
    .where((l) => l.l_shipdate.le(new Date('1998-09-02')))
    .summarizeBy((l) => ({ l_returnflag: l.l_returnflag, l_linestatus: l.l_linestatus }), (g) => ({
      sum_qty: g.sum((l) => l.l_quantity),
      sum_base_price: g.sum((l) => l.l_extendedprice),
      sum_disc_price: g.sum(net),
      sum_charge: g.sum((l) => net(l).times(l.l_tax.plus(1))),
      avg_qty: g.average((l) => l.l_quantity),
      avg_price: g.average((l) => l.l_extendedprice),
      avg_disc: g.average((l) => l.l_discount),
      count_order: g.count(),
    }))
    .orderBy((r) => [r.l_returnflag, r.l_linestatus])
    .toArray();
}

export function q2(tables: Tables) {
  const { part, supplier, partsupp } = tables;
  const brass = part.where((p) => p.p_size.eq(15).and(p.p_type.endsWith('BRASS')));
  const european = supplier.join(nationsOf(tables, 'EUROPE'), (s) => s.s_nationkey, (n) => n.n_nationkey, both);
  const offers = partsupp
    .join(brass, (ps) => ps.ps_partkey, (p) => p.p_partkey, both)
    .join(european, (r) => r.ps_suppkey, (s) => s.s_suppkey, both);
  const cheapest = offers.summarizeBy((r) => r.p_partkey, (g) => ({ cost: g.min((r) => r.ps_supplycost) }));
  return offers
    .semiJoin(cheapest, (r) => [r.p_partkey, r.ps_supplycost], (c) => [c.key, c.cost])
    .select(({ s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment }) =>
      ({ s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment }))
    .orderByDescending((r) => r.s_acctbal)
    .thenBy((r) => [r.n_name, r.s_name, r.p_partkey])
    .take(100)
    .toArray();
}

export function q3({ customer, orders, lineitem }: Tables) {
  const day = new Date('1995-03-15');
  const early = orders
    .where((o) => o.o_orderdate.lt(day))
    .semiJoin(customer.where((c) => c.c_mktsegment.eq('BUILDING')), (o) => o.o_custkey, (c) => c.c_custkey);
  return lineitem
    .where((l) => l.l_shipdate.gt(day))
    .join(early, (l) => l.l_orderkey, (o) => o.o_orderkey, both)
    .summarizeBy(({ l_orderkey, o_orderdate, o_shippriority }) => ({ l_orderkey, o_orderdate, o_shippriority }),
      (g) => ({ revenue: g.sum(net) }))
    .orderByDescending((r) => r.revenue)
    .thenBy((r) => r.o_orderdate)
    .take(10)
    .toArray();
}

export function q4({ orders, lineitem }: Tables) {
  const placed = orders.where((o) => during(o.o_orderdate, '1993-07-01', '1993-10-01'));
  return lineitem
    .where(isLate)
    .join(placed, (l) => l.l_orderkey, (o) => o.o_orderkey, both)
    .summarizeBy(({ o_orderpriority }) => ({ o_orderpriority }),
      (g) => ({ order_count: g.countDistinct((r) => r.o_orderkey) }))
    .orderBy((r) => r.o_orderpriority)
    .toArray();
}

export function q5(tables: Tables) {
  const { customer, orders, lineitem, supplier } = tables;
  const asian = customer.join(nationsOf(tables, 'ASIA'), (c) => c.c_nationkey, (n) => n.n_nationkey, both);
  const placed = orders
    .where((o) => during(o.o_orderdate, '1994-01-01', '1995-01-01'))
    .join(asian, (o) => o.o_custkey, (c) => c.c_custkey, both);
  return lineitem
    .join(placed, (l) => l.l_orderkey, (o) => o.o_orderkey, both)
    .semiJoin(supplier, (r) => [r.l_suppkey, r.c_nationkey], (s) => [s.s_suppkey, s.s_nationkey])
    .summarizeBy(({ n_name }) => ({ n_name }), (g) => ({ revenue: g.sum(net) }))
    .orderByDescending((r) => r.revenue)
    .toArray();
}

export function q6({ lineitem }: Tables) {
  return [lineitem
    .where((l) => during(l.l_shipdate, '1994-01-01', '1995-01-01')
      .and(l.l_discount.between(0.05, 0.07))
      .and(l.l_quantity.lt(24)))
    .summarize((g) => ({ revenue: g.sum((l) => l.l_extendedprice.times(l.l_discount)) }))];
}

export function q7({ supplier, lineitem, orders, customer, nation }: Tables) {
  const pair = nation.where((n) => n.n_name.isIn(['FRANCE', 'GERMANY']));
  const sellers = supplier.join(pair, (s) => s.s_nationkey, (n) => n.n_nationkey, (s, n) => ({ ...s, supp_nation: n.n_name }));
  const buyers = customer.join(pair, (c) => c.c_nationkey, (n) => n.n_nationkey, (c, n) => ({ ...c, cust_nation: n.n_name }));
  return lineitem
    .where((l) => l.l_shipdate.between(new Date('1995-01-01'), new Date('1996-12-31')))
    .join(sellers, (l) => l.l_suppkey, (s) => s.s_suppkey, both)
    .join(orders.join(buyers, (o) => o.o_custkey, (c) => c.c_custkey, both), (r) => r.l_orderkey, (o) => o.o_orderkey, both)
    .where((r) => r.supp_nation.ne(r.cust_nation))
    .summarizeBy((r) => ({ supp_nation: r.supp_nation, cust_nation: r.cust_nation, l_year: r.l_shipdate.year() }),
      (g) => ({ revenue: g.sum(net) }))
    .orderBy((r) => [r.supp_nation, r.cust_nation, r.l_year])
    .toArray();
}

export function q8(tables: Tables) {
  const { part, supplier, lineitem, orders, customer, nation } = tables;
  const american = customer.semiJoin(nationsOf(tables, 'AMERICA'), (c) => c.c_nationkey, (n) => n.n_nationkey);
  const placed = orders
    .where((o) => o.o_orderdate.between(new Date('1995-01-01'), new Date('1996-12-31')))
    .semiJoin(american, (o) => o.o_custkey, (c) => c.c_custkey);
  return lineitem
    .semiJoin(part.where((p) => p.p_type.eq('ECONOMY ANODIZED STEEL')), (l) => l.l_partkey, (p) => p.p_partkey)
    .join(placed, (l) => l.l_orderkey, (o) => o.o_orderkey, both)
    .join(supplier, (r) => r.l_suppkey, (s) => s.s_suppkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both)
    .summarizeBy((r) => ({ o_year: r.o_orderdate.year() }),
      (g) => ({ mkt_share: g.sum((r) => r.n_name.eq('BRAZIL').choose(net(r), 0)).dividedBy(g.sum(net)) }))
    .orderBy((r) => r.o_year)
    .toArray();
}

export function q9({ part, supplier, lineitem, partsupp, orders, nation }: Tables) {
  const supplies = partsupp
    .semiJoin(part.where((p) => p.p_name.includes('green')), (ps) => ps.ps_partkey, (p) => p.p_partkey)
    .join(supplier, (ps) => ps.ps_suppkey, (s) => s.s_suppkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both);
  const sold = lineitem.join(supplies, (l) => [l.l_partkey, l.l_suppkey], (s) => [s.ps_partkey, s.ps_suppkey],
    (l, s) => ({ l_orderkey: l.l_orderkey, nation: s.n_name, amount: net(l).minus(s.ps_supplycost.times(l.l_quantity)) }));
  return orders
    .join(sold, (o) => o.o_orderkey, (l) => l.l_orderkey, both)
    .summarizeBy((r) => ({ nation: r.nation, o_year: r.o_orderdate.year() }), (g) => ({ sum_profit: g.sum((r) => r.amount) }))
    .orderBy((r) => r.nation)
    .thenByDescending((r) => r.o_year)
    .toArray();
}

export function q10({ customer, orders, lineitem, nation }: Tables) {
  const placed = orders.where((o) => during(o.o_orderdate, '1993-10-01', '1994-01-01'));
  const lost = lineitem
    .where((l) => l.l_returnflag.eq('R'))
    .join(placed, (l) => l.l_orderkey, (o) => o.o_orderkey, both)
    .summarizeBy((r) => r.o_custkey, (g) => ({ revenue: g.sum(net) }));
  return customer
    .join(lost, (c) => c.c_custkey, (l) => l.key, both)
    .join(nation, (r) => r.c_nationkey, (n) => n.n_nationkey, both)
    .select(({ c_custkey, c_name, revenue, c_acctbal, n_name, c_address, c_phone, c_comment }) =>
      ({ c_custkey, c_name, revenue, c_acctbal, n_name, c_address, c_phone, c_comment }))
    .orderByDescending((r) => r.revenue)
    .take(20)
    .toArray();
}

export function q11(tables: Tables) {
  const stock = tables.partsupp
    .semiJoin(suppliersIn(tables, 'GERMANY'), (ps) => ps.ps_suppkey, (s) => s.s_suppkey)
    .summarizeBy(({ ps_partkey }) => ({ ps_partkey }), (g) => ({ value: g.sum((ps) => ps.ps_supplycost.times(ps.ps_availqty)) }))
    .memoize();
  const { total } = stock.summarize((g) => ({ total: g.sum((r) => r.value) }));
  return stock.where((r) => r.value.gt(total * 0.0001)).orderByDescending((r) => r.value).toArray();
}

export function q12({ orders, lineitem }: Tables) {
  const high = ['1-URGENT', '2-HIGH'];
  const delayed = lineitem.where((l) => l.l_shipmode.isIn(['MAIL', 'SHIP'])
    .and(isLate(l))
    .and(l.l_shipdate.lt(l.l_commitdate))
    .and(during(l.l_receiptdate, '1994-01-01', '1995-01-01')));
  return orders
    .join(delayed, (o) => o.o_orderkey, (l) => l.l_orderkey, both)
    .summarizeBy(({ l_shipmode }) => ({ l_shipmode }), (g) => ({
      high_line_count: g.count((r) => r.o_orderpriority.isIn(high)),
      low_line_count: g.count((r) => r.o_orderpriority.isIn(high).not()),
    }))
    .orderBy((r) => r.l_shipmode)
    .toArray();
}

export function q13({ customer, orders }: Tables) {
  const counts = orders
    .where((o) => o.o_comment.matches(/special.*requests/).not())
    .summarizeBy((o) => o.o_custkey, (g) => ({ orders: g.count() }));
  return customer
    .leftJoin(counts, (c) => c.c_custkey, (n) => n.key, (_, n) => ({ c_count: n.orders.orElse(0) }))
    .summarizeBy(({ c_count }) => ({ c_count }), (g) => ({ custdist: g.count() }))
    .orderByDescending((r) => [r.custdist, r.c_count])
    .toArray();
}

export function q14({ lineitem, part }: Tables) {
  const shipped = lineitem.where((l) => during(l.l_shipdate, '1995-09-01', '1995-10-01'));
  return [part
    .join(shipped, (p) => p.p_partkey, (l) => l.l_partkey, both)
    .summarize((g) => ({
      promo_revenue: g.sum((r) => r.p_type.startsWith('PROMO').choose(net(r), 0)).times(100).dividedBy(g.sum(net)),
    }))];
}

export function q15({ supplier, lineitem }: Tables) {
  const revenue = lineitem
    .where((l) => during(l.l_shipdate, '1996-01-01', '1996-04-01'))
    .summarizeBy((l) => l.l_suppkey, (g) => ({ total_revenue: g.sum(net) }))
    .memoize();
  const { most } = revenue.summarize((g) => ({ most: g.max((r) => r.total_revenue) }));
  return supplier
    .join(revenue.where((r) => r.total_revenue.eq(most!)), (s) => s.s_suppkey, (r) => r.key,
      ({ s_suppkey, s_name, s_address, s_phone }, { total_revenue }) => ({ s_suppkey, s_name, s_address, s_phone, total_revenue }))
    .orderBy((r) => r.s_suppkey)
    .toArray();
}

export function q16({ partsupp, part, supplier }: Tables) {
  const wanted = part.where((p) => p.p_brand.ne('Brand#45')
    .and(p.p_type.startsWith('MEDIUM POLISHED').not())
    .and(p.p_size.isIn([49, 14, 23, 45, 19, 3, 36, 9])));
  return partsupp
    .join(wanted, (ps) => ps.ps_partkey, (p) => p.p_partkey, both)
    .antiJoin(supplier.where((s) => s.s_comment.matches(/Customer.*Complaints/)), (r) => r.ps_suppkey, (s) => s.s_suppkey)
    .summarizeBy(({ p_brand, p_type, p_size }) => ({ p_brand, p_type, p_size }),
      (g) => ({ supplier_cnt: g.countDistinct((r) => r.ps_suppkey) }))
    .orderByDescending((r) => r.supplier_cnt)
    .thenBy((r) => [r.p_brand, r.p_type, r.p_size])
    .toArray();
}

export function q17({ lineitem, part }: Tables) {
  const boxes = part.where((p) => p.p_brand.eq('Brand#23').and(p.p_container.eq('MED BOX')));
  const lines = lineitem
    .semiJoin(boxes, (l) => l.l_partkey, (p) => p.p_partkey)
    .select(({ l_partkey, l_quantity, l_extendedprice }) => ({ l_partkey, l_quantity, l_extendedprice }))
    .memoize();
  const usual = lines.summarizeBy((l) => l.l_partkey, (g) => ({ mean: g.average((l) => l.l_quantity) }));
  return [lines
    .join(usual, (l) => l.l_partkey, (u) => u.key, both)
    .where((r) => r.l_quantity.lt(r.mean.times(0.2)))
    .summarize((g) => ({ avg_yearly: g.sum((r) => r.l_extendedprice).dividedBy(7) }))];
}

export function q18({ customer, orders, lineitem }: Tables) {
  const large = lineitem
    .summarizeBy((l) => l.l_orderkey, (g) => ({ quantity: g.sum((l) => l.l_quantity) }))
    .where((r) => r.quantity.gt(300));
  return customer
    .join(orders.join(large, (o) => o.o_orderkey, (l) => l.key, both), (c) => c.c_custkey, (o) => o.o_custkey,
      ({ c_name, c_custkey }, { o_orderkey, o_orderdate, o_totalprice, quantity }) =>
        ({ c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, quantity }))
    .orderByDescending((r) => r.o_totalprice)
    .thenBy((r) => r.o_orderdate)
    .take(100)
    .toArray();
}

export function q19({ lineitem, part }: Tables) {
  const kind = (brand: string, containers: string[], size: number, least: number) => part
    .where((p) => p.p_brand.eq(brand).and(p.p_container.isIn(containers)).and(p.p_size.between(1, size)))
    .select((p) => ({ p_partkey: p.p_partkey, least: constant(least) }));
  const parts = kind('Brand#12', ['SM CASE', 'SM BOX', 'SM PACK', 'SM PKG'], 5, 1)
    .concat(kind('Brand#23', ['MED BAG', 'MED BOX', 'MED PKG', 'MED PACK'], 10, 10))
    .concat(kind('Brand#34', ['LG CASE', 'LG BOX', 'LG PACK', 'LG PKG'], 15, 20));
  return [lineitem
    .where((l) => l.l_shipmode.isIn(['AIR', 'AIR REG']).and(l.l_shipinstruct.eq('DELIVER IN PERSON')))
    .join(parts, (l) => l.l_partkey, (p) => p.p_partkey, both)
    .where((r) => r.l_quantity.between(r.least, r.least.plus(10)))
    .summarize((g) => ({ revenue: g.sum(net) }))];
}

export function q20(tables: Tables) {
  const { partsupp, part, lineitem } = tables;
  const forest = part.where((p) => p.p_name.startsWith('forest'));
  const shipped = lineitem
    .where((l) => during(l.l_shipdate, '1994-01-01', '1995-01-01'))
    .semiJoin(forest, (l) => l.l_partkey, (p) => p.p_partkey)
    .summarizeBy(({ l_partkey, l_suppkey }) => ({ l_partkey, l_suppkey }), (g) => ({ quantity: g.sum((l) => l.l_quantity) }));
  const excess = partsupp
    .join(shipped, (ps) => [ps.ps_partkey, ps.ps_suppkey], (l) => [l.l_partkey, l.l_suppkey], both)
    .where((r) => r.ps_availqty.gt(r.quantity.times(0.5)));
  return suppliersIn(tables, 'CANADA')
    .semiJoin(excess, (s) => s.s_suppkey, (r) => r.ps_suppkey)
    .select(({ s_name, s_address }) => ({ s_name, s_address }))
    .orderBy((s) => s.s_name)
    .toArray();
}

export function q21(tables: Tables) {
  const { lineitem, orders } = tables;
  const late = lineitem.where(isLate).join(suppliersIn(tables, 'SAUDI ARABIA'), (l) => l.l_suppkey, (s) => s.s_suppkey, both);
  const waiting = orders
    .where((o) => o.o_orderstatus.eq('F'))
    .join(late, (o) => o.o_orderkey, (l) => l.l_orderkey, ({ o_orderkey }, { s_name }) => ({ o_orderkey, s_name }))
    .memoize();
  const heldUpByOne = lineitem
    .semiJoin(waiting, (l) => l.l_orderkey, (w) => w.o_orderkey)
    .summarizeBy(({ l_orderkey, l_suppkey }) => ({ l_orderkey, l_suppkey }), (g) => ({ lateLines: g.count(isLate) }))
    .summarizeBy((r) => r.l_orderkey, (g) => ({ suppliers: g.count(), lateSuppliers: g.count((r) => r.lateLines.gt(0)) }))
    .where((r) => r.suppliers.gt(1).and(r.lateSuppliers.eq(1)));
  return waiting
    .semiJoin(heldUpByOne, (w) => w.o_orderkey, (r) => r.key)
    .summarizeBy(({ s_name }) => ({ s_name }), (g) => ({ numwait: g.count() }))
    .orderByDescending((r) => r.numwait)
    .thenBy((r) => r.s_name)
    .take(100)
    .toArray();
}

export function q22({ customer, orders }: Tables) {
  const inCredit = customer
    .where((c) => c.c_acctbal.gt(0))
    .select((c) => ({ ...c, cntrycode: c.c_phone.slice(0, 2) }))
    .where((c) => c.cntrycode.isIn(['13', '31', '23', '29', '30', '18', '17']));
  const { mean } = inCredit.summarize((g) => ({ mean: g.average((c) => c.c_acctbal) }));
  return inCredit
    .where((c) => c.c_acctbal.gt(mean!))
    .antiJoin(orders, (c) => c.c_custkey, (o) => o.o_custkey)
    .summarizeBy(({ cntrycode }) => ({ cntrycode }), (g) => ({ numcust: g.count(), totacctbal: g.sum((c) => c.c_acctbal) }))
    .orderBy((r) => r.cntrycode)
    .toArray();
}
