import { Plan } from '../comparers/plan.js';

/** Of what lies beside a plan, the comparers. Its columns reach other threads through their readers. */
export function comparersOf(externals: readonly unknown[]): unknown[] {
  return externals.map((each) => (each instanceof Plan || Object.hasOwn(Object(each), 'descending') ? each : null));
}
