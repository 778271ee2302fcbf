// What the queries of both styles say often.
import { constant, type Expression, type TableRow } from 'hashlinq/columns';

export const both = <L, R>(l: TableRow<L>, r: TableRow<R>) => ({ ...l, ...r }) as TableRow<L & R>;

export const net = (l: TableRow<{ l_extendedprice: number; l_discount: number }>) =>
  l.l_extendedprice.times(constant(1).minus(l.l_discount));

/** From the first day, and before the second. */
export const during = (date: Expression<Date>, start: string, end: string) =>
  date.ge(new Date(start)).and(date.lt(new Date(end)));

export const isLate = (l: TableRow<{ l_commitdate: Date; l_receiptdate: Date }>) => l.l_receiptdate.gt(l.l_commitdate);
