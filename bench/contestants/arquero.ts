import type { KeyForm } from '../data/keys.js';
import type { Row } from '../data/tables.js';
import { keyFields } from './duckdb.js';
import type { Query } from './job.js';
import { loadPeer, type Untyped } from './load-peer.js';

/** From row objects to a JavaScript result, as with DuckDB. */
export async function arqueroQueries(form: KeyForm): Promise<Record<'join' | 'countBy', Query>> {
  const arquero = await loadPeer('arquero');
  const fields = keyFields(form);
  const load = (rows: Row[]): Untyped => {
    const table = arquero.from(rows, [...fields, 'value']);
    return form === 'nocase' ? table.derive({ key: 'd => op.lower(d.key)' }) : table;
  };
  return {
    join: ({ inner, outer }) =>
      load(outer).join(load(inner), [fields, fields], { sum: '(o, i) => o.value + i.value' }).array('sum'),
    countBy: ({ outer }) =>
      load(outer)
        .groupby(fields)
        .count()
        .objects()
        .map((group: { count: number }) => [group, group.count]),
  };
}
