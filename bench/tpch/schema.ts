// The eight tables, by the rules of the specification's clause 4.2.3. The random numbers are not those of the TPC's
// generator, so neither are the rows, and no figure here is a TPC-H result.
import { type Field, randomFields } from './fields.js';
import { COLOURS, CONTAINERS, INSTRUCTIONS, MODES, NATIONS, PRIORITIES, REGIONS, SEGMENTS, TYPES } from './names.js';

const SEED = 1;
const SUPPLIERS_PER_PART = 4;
/** One supplier in so many has complaints, and another is recommended. */
const REVIEWED_EVERY = 2000;

/** Days count from the start of 1992, and end with 1998. */
const DATES = Array.from({ length: 2557 }, (_, day) => new Date(Date.UTC(1992, 0, 1 + day)));
const LAST_ORDER_DAY = DATES.length - 1 - 151;
/** 17 June 1995. */
const TODAY = 1263;

const keyOf: Field<number> = (row) => row + 1;
const numbered = (title: string, number: number): string => `${title}#${String(number).padStart(9, '0')}`;
const retailCents = (part: number): number => 90_000 + (Math.floor(part / 10) % 20_001) + 100 * (part % 1000);
/** Eight keys of every 32 are in use. */
const orderKeyOf: Field<number> = (order) => ((order + 1) >> 3) * 32 + ((order + 1) & 7);

/** The number of rows and the fields of each table. */
export function describeTables(scale: number) {
  const { between, oneOf, money, comment, address, phone, differentWords } = randomFields(SEED);
  const [clerks, suppliers, customers, parts, orders] = [1000, 10_000, 150_000, 200_000, 1_500_000].map((rows) =>
    Math.round(rows * scale),
  );
  const supplierOf = (part: number, nth: number): number =>
    ((part + nth * (Math.floor(suppliers / SUPPLIERS_PER_PART) + Math.floor((part - 1) / suppliers))) % suppliers) + 1;

  const [supplierNation, customerNation] = [between(0, NATIONS.length - 1), between(0, NATIONS.length - 1)];
  const [maker, brand, clerk] = [between(1, 5), between(1, 5), between(1, clerks)];
  const remark = comment(25, 100);
  const review: Field<string> = (row) => {
    const verdict = ['Complaints', 'Recommends'][row % REVIEWED_EVERY];
    return verdict ? `${remark(row).slice(18, -4)}Customer${remark(row).slice(-4)}${verdict}` : remark(row);
  };
  const partOfSupply: Field<number> = (row) => Math.floor(row / SUPPLIERS_PER_PART) + 1;

  // No customer whose key is a multiple of three has an order.
  const buyer = between(0, customers - Math.floor(customers / 3) - 1);
  const [orderDay, lineCount] = [between(0, LAST_ORDER_DAY), between(1, 7)];
  const firstLine = new Int32Array(orders + 1);
  for (let order = 0; order < orders; order++) firstLine[order + 1] = firstLine[order] + lineCount(order);
  const orderOf = new Int32Array(firstLine[orders]);
  for (let order = 0; order < orders; order++) orderOf.fill(order, firstLine[order], firstLine[order + 1]);

  const [part, nthSupplier] = [between(1, parts), between(0, SUPPLIERS_PER_PART - 1)];
  const [quantity, discount, tax] = [between(1, 50), money(0, 0.1), money(0, 0.08)];
  const [daysToShip, daysPromised, daysInTransit] = [between(1, 121), between(30, 90), between(1, 30)];
  const returned = oneOf(['R', 'A']);
  const price: Field<number> = (line) => (quantity(line) * retailCents(part(line))) / 100;
  const shipDay: Field<number> = (line) => orderDay(orderOf[line]) + daysToShip(line);
  const receiptDay: Field<number> = (line) => shipDay(line) + daysInTransit(line);
  const lineStatus: Field<string> = (line) => (shipDay(line) > TODAY ? 'O' : 'F');

  const orderStatus: Field<string> = (order) => {
    const status = lineStatus(firstLine[order]);
    for (let line = firstLine[order] + 1; line < firstLine[order + 1]; line++)
      if (lineStatus(line) !== status) return 'P';
    return status;
  };
  const totalPrice: Field<number> = (order) => {
    let total = 0;
    for (let line = firstLine[order]; line < firstLine[order + 1]; line++) {
      total += price(line) * (1 + tax(line)) * (1 - discount(line));
    }
    return Math.round(total * 100) / 100;
  };

  return {
    region: tableOf(REGIONS.length, {
      r_regionkey: (row) => row,
      r_name: (row) => REGIONS[row],
      r_comment: comment(31, 115),
    }),
    nation: tableOf(NATIONS.length, {
      n_nationkey: (row) => row,
      n_name: (row) => NATIONS[row][0],
      n_regionkey: (row) => NATIONS[row][1],
      n_comment: comment(31, 114),
    }),
    supplier: tableOf(suppliers, {
      s_suppkey: keyOf,
      s_name: (row) => numbered('Supplier', keyOf(row)),
      s_address: address(),
      s_nationkey: supplierNation,
      s_phone: phone(supplierNation),
      s_acctbal: money(-999.99, 9999.99),
      s_comment: review,
    }),
    customer: tableOf(customers, {
      c_custkey: keyOf,
      c_name: (row) => numbered('Customer', keyOf(row)),
      c_address: address(),
      c_nationkey: customerNation,
      c_phone: phone(customerNation),
      c_acctbal: money(-999.99, 9999.99),
      c_mktsegment: oneOf(SEGMENTS),
      c_comment: comment(29, 116),
    }),
    part: tableOf(parts, {
      p_partkey: keyOf,
      p_name: differentWords(COLOURS, 5),
      p_mfgr: (row) => `Manufacturer#${maker(row)}`,
      p_brand: (row) => `Brand#${maker(row)}${brand(row)}`,
      p_type: oneOf(TYPES),
      p_size: between(1, 50),
      p_container: oneOf(CONTAINERS),
      p_retailprice: (row) => retailCents(keyOf(row)) / 100,
      p_comment: comment(5, 22),
    }),
    partsupp: tableOf(parts * SUPPLIERS_PER_PART, {
      ps_partkey: partOfSupply,
      ps_suppkey: (row) => supplierOf(partOfSupply(row), row % SUPPLIERS_PER_PART),
      ps_availqty: between(1, 9999),
      ps_supplycost: money(1, 1000),
      ps_comment: comment(49, 198),
    }),
    orders: tableOf(orders, {
      o_orderkey: orderKeyOf,
      o_custkey: (row) => buyer(row) + (buyer(row) >> 1) + 1,
      o_orderstatus: orderStatus,
      o_totalprice: totalPrice,
      o_orderdate: (row) => DATES[orderDay(row)],
      o_orderpriority: oneOf(PRIORITIES),
      o_clerk: (row) => numbered('Clerk', clerk(row)),
      o_shippriority: () => 0,
      o_comment: comment(19, 78),
    }),
    lineitem: tableOf(orderOf.length, {
      l_orderkey: (row) => orderKeyOf(orderOf[row]),
      l_partkey: part,
      l_suppkey: (row) => supplierOf(part(row), nthSupplier(row)),
      l_linenumber: (row) => row - firstLine[orderOf[row]] + 1,
      l_quantity: quantity,
      l_extendedprice: price,
      l_discount: discount,
      l_tax: tax,
      l_returnflag: (row) => (receiptDay(row) > TODAY ? 'N' : returned(row)),
      l_linestatus: lineStatus,
      l_shipdate: (row) => DATES[shipDay(row)],
      l_commitdate: (row) => DATES[orderDay(orderOf[row]) + daysPromised(row)],
      l_receiptdate: (row) => DATES[receiptDay(row)],
      l_shipinstruct: oneOf(INSTRUCTIONS),
      l_shipmode: oneOf(MODES),
      l_comment: comment(10, 43),
    }),
  };
}

function tableOf<Row>(rows: number, fields: { [Name in keyof Row]: Field<Row[Name]> }) {
  return { rows, fields };
}

type Described = ReturnType<typeof describeTables>;
export type TableName = keyof Described;
export type RowOf<Name extends TableName, Fields = Described[Name]['fields']> = {
  [Column in keyof Fields]: Fields[Column] extends Field<infer V> ? V : never;
};
