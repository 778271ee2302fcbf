// The queries as their SQL reads. Tables are joined in the order of its FROM list, each as soon as a key links it, and the
// whole filter comes last. A subquery is a semi or anti join, or a join to a summary; one that gives a value runs first.
// biome-ignore-all format: a join reads best with its selectors side by side
import type { Tables } from './generate.js';
import { both, during, isLate, net } from './phrases.js';

export { q1, q6 } from './with-care.js';

export function q2({ part, supplier, partsupp, nation, region }: Tables) {
  const cheapest = partsupp
    .join(supplier, (ps) => ps.ps_suppkey, (s) => s.s_suppkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both)
    .join(region, (r) => r.n_regionkey, (r) => r.r_regionkey, both)
    .where((r) => r.r_name.eq('EUROPE'))
    .summarizeBy((r) => r.ps_partkey, (g) => ({ cost: g.min((r) => r.ps_supplycost) }));
  return part
    .join(partsupp, (p) => p.p_partkey, (ps) => ps.ps_partkey, both)
    .join(supplier, (r) => r.ps_suppkey, (s) => s.s_suppkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both)
    .join(region, (r) => r.n_regionkey, (r) => r.r_regionkey, both)
    .join(cheapest, (r) => r.p_partkey, (c) => c.key, both)
    .where((r) => r.p_size.eq(15).and(r.p_type.endsWith('BRASS')).and(r.r_name.eq('EUROPE')).and(r.ps_supplycost.eq(r.cost)))
    .select(({ s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment }) =>
      ({ s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment }))
    .orderByDescending((r) => r.s_acctbal)
    .thenBy((r) => [r.n_name, r.s_name, r.p_partkey])
    .take(100)
    .toArray();
}

export function q3({ customer, orders, lineitem }: Tables) {
  const day = new Date('1995-03-15');
  return customer
    .join(orders, (c) => c.c_custkey, (o) => o.o_custkey, both)
    .join(lineitem, (r) => r.o_orderkey, (l) => l.l_orderkey, both)
    .where((r) => r.c_mktsegment.eq('BUILDING').and(r.o_orderdate.lt(day)).and(r.l_shipdate.gt(day)))
    .summarizeBy(({ l_orderkey, o_orderdate, o_shippriority }) => ({ l_orderkey, o_orderdate, o_shippriority }),
      (g) => ({ revenue: g.sum(net) }))
    .orderByDescending((r) => r.revenue)
    .thenBy((r) => r.o_orderdate)
    .take(10)
    .toArray();
}

export function q4({ orders, lineitem }: Tables) {
  return orders
    .semiJoin(lineitem.where(isLate), (o) => o.o_orderkey, (l) => l.l_orderkey)
    .where((o) => during(o.o_orderdate, '1993-07-01', '1993-10-01'))
    .summarizeBy(({ o_orderpriority }) => ({ o_orderpriority }), (g) => ({ order_count: g.count() }))
    .orderBy((r) => r.o_orderpriority)
    .toArray();
}

export function q5({ customer, orders, lineitem, supplier, nation, region }: Tables) {
  return customer
    .join(orders, (c) => c.c_custkey, (o) => o.o_custkey, both)
    .join(lineitem, (r) => r.o_orderkey, (l) => l.l_orderkey, both)
    .join(supplier, (r) => [r.l_suppkey, r.c_nationkey], (s) => [s.s_suppkey, s.s_nationkey], both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both)
    .join(region, (r) => r.n_regionkey, (r) => r.r_regionkey, both)
    .where((r) => r.r_name.eq('ASIA').and(during(r.o_orderdate, '1994-01-01', '1995-01-01')))
    .summarizeBy(({ n_name }) => ({ n_name }), (g) => ({ revenue: g.sum(net) }))
    .orderByDescending((r) => r.revenue)
    .toArray();
}

export function q7({ supplier, lineitem, orders, customer, nation }: Tables) {
  return supplier
    .join(lineitem, (s) => s.s_suppkey, (l) => l.l_suppkey, both)
    .join(orders, (r) => r.l_orderkey, (o) => o.o_orderkey, both)
    .join(customer, (r) => r.o_custkey, (c) => c.c_custkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, (r, n) => ({ ...r, supp_nation: n.n_name }))
    .join(nation, (r) => r.c_nationkey, (n) => n.n_nationkey, (r, n) => ({ ...r, cust_nation: n.n_name }))
    .where((r) => r.supp_nation.eq('FRANCE').and(r.cust_nation.eq('GERMANY'))
      .or(r.supp_nation.eq('GERMANY').and(r.cust_nation.eq('FRANCE')))
      .and(r.l_shipdate.between(new Date('1995-01-01'), new Date('1996-12-31'))))
    .summarizeBy((r) => ({ supp_nation: r.supp_nation, cust_nation: r.cust_nation, l_year: r.l_shipdate.year() }),
      (g) => ({ revenue: g.sum(net) }))
    .orderBy((r) => [r.supp_nation, r.cust_nation, r.l_year])
    .toArray();
}

export function q8({ part, supplier, lineitem, orders, customer, nation, region }: Tables) {
  return part
    .join(lineitem, (p) => p.p_partkey, (l) => l.l_partkey, both)
    .join(supplier, (r) => r.l_suppkey, (s) => s.s_suppkey, both)
    .join(orders, (r) => r.l_orderkey, (o) => o.o_orderkey, both)
    .join(customer, (r) => r.o_custkey, (c) => c.c_custkey, both)
    .join(nation, (r) => r.c_nationkey, (n) => n.n_nationkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, (r, n) => ({ ...r, nation: n.n_name }))
    .join(region, (r) => r.n_regionkey, (r) => r.r_regionkey, both)
    .where((r) => r.r_name.eq('AMERICA')
      .and(r.o_orderdate.between(new Date('1995-01-01'), new Date('1996-12-31')))
      .and(r.p_type.eq('ECONOMY ANODIZED STEEL')))
    .summarizeBy((r) => ({ o_year: r.o_orderdate.year() }),
      (g) => ({ mkt_share: g.sum((r) => r.nation.eq('BRAZIL').choose(net(r), 0)).dividedBy(g.sum(net)) }))
    .orderBy((r) => r.o_year)
    .toArray();
}

export function q9({ part, supplier, lineitem, partsupp, orders, nation }: Tables) {
  return part
    .join(lineitem, (p) => p.p_partkey, (l) => l.l_partkey, both)
    .join(supplier, (r) => r.l_suppkey, (s) => s.s_suppkey, both)
    .join(partsupp, (r) => [r.l_suppkey, r.l_partkey], (ps) => [ps.ps_suppkey, ps.ps_partkey], both)
    .join(orders, (r) => r.l_orderkey, (o) => o.o_orderkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both)
    .where((r) => r.p_name.includes('green'))
    .summarizeBy((r) => ({ nation: r.n_name, o_year: r.o_orderdate.year() }),
      (g) => ({ sum_profit: g.sum((r) => net(r).minus(r.ps_supplycost.times(r.l_quantity))) }))
    .orderBy((r) => r.nation)
    .thenByDescending((r) => r.o_year)
    .toArray();
}

export function q10({ customer, orders, lineitem, nation }: Tables) {
  return customer
    .join(orders, (c) => c.c_custkey, (o) => o.o_custkey, both)
    .join(lineitem, (r) => r.o_orderkey, (l) => l.l_orderkey, both)
    .join(nation, (r) => r.c_nationkey, (n) => n.n_nationkey, both)
    .where((r) => during(r.o_orderdate, '1993-10-01', '1994-01-01').and(r.l_returnflag.eq('R')))
    .summarizeBy(({ c_custkey, c_name, c_acctbal, c_phone, n_name, c_address, c_comment }) =>
      ({ c_custkey, c_name, c_acctbal, c_phone, n_name, c_address, c_comment }), (g) => ({ revenue: g.sum(net) }))
    .orderByDescending((r) => r.revenue)
    .take(20)
    .toArray();
}

export function q11({ partsupp, supplier, nation }: Tables) {
  const stock = partsupp
    .join(supplier, (ps) => ps.ps_suppkey, (s) => s.s_suppkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both)
    .where((r) => r.n_name.eq('GERMANY'));
  const { total } = stock.summarize((g) => ({ total: g.sum((r) => r.ps_supplycost.times(r.ps_availqty)) }));
  return stock
    .summarizeBy(({ ps_partkey }) => ({ ps_partkey }), (g) => ({ value: g.sum((r) => r.ps_supplycost.times(r.ps_availqty)) }))
    .where((r) => r.value.gt(total * 0.0001))
    .orderByDescending((r) => r.value)
    .toArray();
}

export function q12({ orders, lineitem }: Tables) {
  return orders
    .join(lineitem, (o) => o.o_orderkey, (l) => l.l_orderkey, both)
    .where((r) => r.l_shipmode.isIn(['MAIL', 'SHIP'])
      .and(isLate(r))
      .and(r.l_shipdate.lt(r.l_commitdate))
      .and(during(r.l_receiptdate, '1994-01-01', '1995-01-01')))
    .summarizeBy(({ l_shipmode }) => ({ l_shipmode }), (g) => ({
      high_line_count: g.count((r) => r.o_orderpriority.eq('1-URGENT').or(r.o_orderpriority.eq('2-HIGH'))),
      low_line_count: g.count((r) => r.o_orderpriority.ne('1-URGENT').and(r.o_orderpriority.ne('2-HIGH'))),
    }))
    .orderBy((r) => r.l_shipmode)
    .toArray();
}

export function q13({ customer, orders }: Tables) {
  // The condition is part of the SQL's ON. After the join it would drop the customers that have no other orders.
  const usual = orders.where((o) => o.o_comment.matches(/special.*requests/).not());
  return customer
    .leftJoin(usual, (c) => c.c_custkey, (o) => o.o_custkey, both)
    .summarizeBy((r) => r.c_custkey, (g) => ({ c_count: g.count((r) => r.o_orderkey.isNotNull()) }))
    .summarizeBy(({ c_count }) => ({ c_count }), (g) => ({ custdist: g.count() }))
    .orderByDescending((r) => [r.custdist, r.c_count])
    .toArray();
}

export function q14({ lineitem, part }: Tables) {
  return [lineitem
    .join(part, (l) => l.l_partkey, (p) => p.p_partkey, both)
    .where((r) => during(r.l_shipdate, '1995-09-01', '1995-10-01'))
    .summarize((g) => ({
      promo_revenue: g.sum((r) => r.p_type.startsWith('PROMO').choose(net(r), 0)).times(100).dividedBy(g.sum(net)),
    }))];
}

export function q15({ supplier, lineitem }: Tables) {
  const revenue = lineitem
    .where((l) => during(l.l_shipdate, '1996-01-01', '1996-04-01'))
    .summarizeBy((l) => l.l_suppkey, (g) => ({ total_revenue: g.sum(net) }));
  const { most } = revenue.summarize((g) => ({ most: g.max((r) => r.total_revenue) }));
  return supplier
    .join(revenue, (s) => s.s_suppkey, (r) => r.key, both)
    .where((r) => r.total_revenue.eq(most!))
    .select(({ s_suppkey, s_name, s_address, s_phone, total_revenue }) => ({ s_suppkey, s_name, s_address, s_phone, total_revenue }))
    .orderBy((r) => r.s_suppkey)
    .toArray();
}

export function q16({ partsupp, part, supplier }: Tables) {
  return partsupp
    .join(part, (ps) => ps.ps_partkey, (p) => p.p_partkey, both)
    .antiJoin(supplier.where((s) => s.s_comment.matches(/Customer.*Complaints/)), (r) => r.ps_suppkey, (s) => s.s_suppkey)
    .where((r) => r.p_brand.ne('Brand#45')
      .and(r.p_type.startsWith('MEDIUM POLISHED').not())
      .and(r.p_size.isIn([49, 14, 23, 45, 19, 3, 36, 9])))
    .summarizeBy(({ p_brand, p_type, p_size }) => ({ p_brand, p_type, p_size }),
      (g) => ({ supplier_cnt: g.countDistinct((r) => r.ps_suppkey) }))
    .orderByDescending((r) => r.supplier_cnt)
    .thenBy((r) => [r.p_brand, r.p_type, r.p_size])
    .toArray();
}

export function q17({ lineitem, part }: Tables) {
  const usual = lineitem.summarizeBy((l) => l.l_partkey, (g) => ({ mean: g.average((l) => l.l_quantity) }));
  return [lineitem
    .join(part, (l) => l.l_partkey, (p) => p.p_partkey, both)
    .join(usual, (r) => r.p_partkey, (u) => u.key, both)
    .where((r) => r.p_brand.eq('Brand#23').and(r.p_container.eq('MED BOX')).and(r.l_quantity.lt(r.mean.times(0.2))))
    .summarize((g) => ({ avg_yearly: g.sum((r) => r.l_extendedprice).dividedBy(7) }))];
}

export function q18({ customer, orders, lineitem }: Tables) {
  const large = lineitem
    .summarizeBy((l) => l.l_orderkey, (g) => ({ quantity: g.sum((l) => l.l_quantity) }))
    .where((r) => r.quantity.gt(300));
  return customer
    .join(orders, (c) => c.c_custkey, (o) => o.o_custkey, both)
    .join(lineitem, (r) => r.o_orderkey, (l) => l.l_orderkey, both)
    .semiJoin(large, (r) => r.o_orderkey, (l) => l.key)
    .summarizeBy(({ c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice }) =>
      ({ c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice }), (g) => ({ quantity: g.sum((r) => r.l_quantity) }))
    .orderByDescending((r) => r.o_totalprice)
    .thenBy((r) => r.o_orderdate)
    .take(100)
    .toArray();
}

export function q19({ lineitem, part }: Tables) {
  return [lineitem
    .join(part, (l) => l.l_partkey, (p) => p.p_partkey, both)
    .where((r) => {
      const kind = (brand: string, containers: string[], size: number, least: number) => r.p_brand.eq(brand)
        .and(r.p_container.isIn(containers))
        .and(r.l_quantity.between(least, least + 10))
        .and(r.p_size.between(1, size))
        .and(r.l_shipmode.isIn(['AIR', 'AIR REG']))
        .and(r.l_shipinstruct.eq('DELIVER IN PERSON'));
      return kind('Brand#12', ['SM CASE', 'SM BOX', 'SM PACK', 'SM PKG'], 5, 1)
        .or(kind('Brand#23', ['MED BAG', 'MED BOX', 'MED PKG', 'MED PACK'], 10, 10))
        .or(kind('Brand#34', ['LG CASE', 'LG BOX', 'LG PACK', 'LG PKG'], 15, 20));
    })
    .summarize((g) => ({ revenue: g.sum(net) }))];
}

export function q20({ supplier, nation, partsupp, part, lineitem }: Tables) {
  const shipped = lineitem
    .where((l) => during(l.l_shipdate, '1994-01-01', '1995-01-01'))
    .summarizeBy(({ l_partkey, l_suppkey }) => ({ l_partkey, l_suppkey }), (g) => ({ quantity: g.sum((l) => l.l_quantity) }));
  const excess = partsupp
    .semiJoin(part.where((p) => p.p_name.startsWith('forest')), (ps) => ps.ps_partkey, (p) => p.p_partkey)
    .join(shipped, (ps) => [ps.ps_partkey, ps.ps_suppkey], (l) => [l.l_partkey, l.l_suppkey], both)
    .where((r) => r.ps_availqty.gt(r.quantity.times(0.5)));
  return supplier
    .join(nation, (s) => s.s_nationkey, (n) => n.n_nationkey, both)
    .semiJoin(excess, (r) => r.s_suppkey, (e) => e.ps_suppkey)
    .where((r) => r.n_name.eq('CANADA'))
    .select(({ s_name, s_address }) => ({ s_name, s_address }))
    .orderBy((r) => r.s_name)
    .toArray();
}

export function q21({ supplier, lineitem, orders, nation }: Tables) {
  // A join has only equal keys, so "another supplier exists" becomes a count of the order's suppliers.
  const all = lineitem.summarizeBy((l) => l.l_orderkey, (g) => ({ suppliers: g.countDistinct((l) => l.l_suppkey) }));
  const late = lineitem.where(isLate).summarizeBy((l) => l.l_orderkey, (g) => ({ lateSuppliers: g.countDistinct((l) => l.l_suppkey) }));
  return supplier
    .join(lineitem, (s) => s.s_suppkey, (l) => l.l_suppkey, both)
    .join(orders, (r) => r.l_orderkey, (o) => o.o_orderkey, both)
    .join(nation, (r) => r.s_nationkey, (n) => n.n_nationkey, both)
    .join(all, (r) => r.l_orderkey, (a) => a.key, both)
    .join(late, (r) => r.l_orderkey, (l) => l.key, both)
    .where((r) => r.o_orderstatus.eq('F')
      .and(isLate(r))
      .and(r.suppliers.gt(1))
      .and(r.lateSuppliers.eq(1))
      .and(r.n_name.eq('SAUDI ARABIA')))
    .summarizeBy(({ s_name }) => ({ s_name }), (g) => ({ numwait: g.count() }))
    .orderByDescending((r) => r.numwait)
    .thenBy((r) => r.s_name)
    .take(100)
    .toArray();
}

export function q22({ customer, orders }: Tables) {
  const codes = ['13', '31', '23', '29', '30', '18', '17'];
  const { mean } = customer
    .where((c) => c.c_acctbal.gt(0).and(c.c_phone.slice(0, 2).isIn(codes)))
    .summarize((g) => ({ mean: g.average((c) => c.c_acctbal) }));
  return customer
    .antiJoin(orders, (c) => c.c_custkey, (o) => o.o_custkey)
    .where((c) => c.c_phone.slice(0, 2).isIn(codes).and(c.c_acctbal.gt(mean!)))
    .summarizeBy((c) => ({ cntrycode: c.c_phone.slice(0, 2) }),
      (g) => ({ numcust: g.count(), totacctbal: g.sum((c) => c.c_acctbal) }))
    .orderBy((r) => r.cntrycode)
    .toArray();
}
