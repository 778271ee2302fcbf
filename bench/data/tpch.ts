// Tables in the shape of TPC-H at scale 0.2: its sizes, keys and ranges, for the columns that the queries read.
// They are not the output of its generator, and no figure here is a TPC-H result. Dates are days since 1992 began.
import { seededRandom } from './random.js';
import { shared } from './shared.js';
import { scaled } from './tables.js';

export interface LineItem {
  readonly orderKey: number;
  readonly partKey: number;
  readonly supplierKey: number;
  readonly quantity: number;
  readonly price: number;
  readonly discount: number;
  readonly tax: number;
  readonly returnFlag: string;
  readonly status: string;
  readonly shipDate: number;
}

export interface Order {
  readonly orderKey: number;
  readonly customerKey: number;
  readonly orderDate: number;
  readonly totalPrice: number;
}

export interface Customer {
  readonly customerKey: number;
  readonly name: string;
  readonly segment: string;
}

export interface Supplier {
  readonly supplierKey: number;
  readonly nation: string;
}

export interface Supply {
  readonly partKey: number;
  readonly supplierKey: number;
  readonly cost: number;
}

export interface Tpch {
  readonly lines: LineItem[];
  readonly orders: Order[];
  readonly customers: Customer[];
  readonly suppliers: Supplier[];
  readonly supplies: Supply[];
}

const SEGMENTS = ['AUTOMOBILE', 'BUILDING', 'FURNITURE', 'HOUSEHOLD', 'MACHINERY'];
const NATIONS = Array.from({ length: 25 }, (_, i) => `NATION ${i + 1}`);
const SUPPLIERS = 2000;
const SUPPLIERS_PER_PART = 4;
const LAST_ORDER_DATE = 2405;
/** What was shipped or received by this day is closed. */
const TODAY = 1263;

function makeTpch(): Tpch {
  const random = seededRandom(1992);
  const between = (low: number, high: number): number => (low + random() * (high - low + 1)) | 0;
  const pick = (names: string[]): string => names[between(0, names.length - 1)];
  const parts = scaled(40_000);
  const supplierOf = (partKey: number, nth: number): number =>
    ((partKey + nth * (SUPPLIERS / SUPPLIERS_PER_PART + Math.floor(partKey / SUPPLIERS))) % SUPPLIERS) + 1;

  const suppliers = Array.from({ length: SUPPLIERS }, (_, i) => ({ supplierKey: i + 1, nation: pick(NATIONS) }));
  const customers = Array.from({ length: scaled(30_000) }, (_, i) => ({
    customerKey: i + 1,
    name: `Customer#${i + 1}`,
    segment: pick(SEGMENTS),
  }));
  const supplies: Supply[] = [];
  for (let partKey = 1; partKey <= parts; partKey++) {
    for (let nth = 0; nth < SUPPLIERS_PER_PART; nth++) {
      supplies.push({ partKey, supplierKey: supplierOf(partKey, nth), cost: between(100, 100_000) / 100 });
    }
  }

  const orders: Order[] = [];
  const lines: LineItem[] = [];
  for (let i = 0, count = scaled(300_000); i < count; i++) {
    // Eight keys of every 32 are in use.
    const orderKey = (i >> 3) * 32 + (i & 7) + 1;
    const orderDate = between(0, LAST_ORDER_DATE);
    let totalPrice = 0;
    for (let left = between(1, 7); left > 0; left--) {
      const partKey = between(1, parts);
      const quantity = between(1, 50);
      const shipDate = orderDate + between(1, 121);
      const line: LineItem = {
        orderKey,
        partKey,
        supplierKey: supplierOf(partKey, between(0, SUPPLIERS_PER_PART - 1)),
        quantity,
        price: (quantity * between(90_000, 200_000)) / 100,
        discount: between(0, 10) / 100,
        tax: between(0, 8) / 100,
        returnFlag: shipDate + between(1, 30) > TODAY ? 'N' : random() < 0.5 ? 'R' : 'A',
        status: shipDate > TODAY ? 'O' : 'F',
        shipDate,
      };
      lines.push(line);
      totalPrice += line.price * (1 - line.discount) * (1 + line.tax);
    }
    orders.push({ orderKey, customerKey: between(1, customers.length), orderDate, totalPrice });
  }
  return { lines, orders, customers, suppliers, supplies };
}

export const generateTpch = (): Tpch => shared('tpch', makeTpch);
