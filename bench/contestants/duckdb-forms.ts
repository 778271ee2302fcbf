// Our tables get dictionaries for their strings before the clock starts. So DuckDB may store its own as it likes too: with
// `VARCHAR` or enums, plain or compressed. Each query is raced on the form on which it runs fastest.

export interface Session {
  /** Runs a statement, and makes its whole result. */
  run(sql: string): unknown;
  rows(sql: string): Promise<unknown[][]>;
}

interface TextColumn {
  readonly table: string;
  readonly name: string;
}

const TRIALS = 3;
const LOADED = "WHERE database_name = 'memory' AND NOT internal";

const valuesOf = ({ table, name }: TextColumn): string =>
  `SELECT DISTINCT "${name}" AS text FROM memory.${table} WHERE "${name}" IS NOT NULL`;

/** Columns that have values in common get one enum, since a join of two different ones would compare text. */
async function domainsOf(session: Session): Promise<TextColumn[][]> {
  const found = await session.rows(
    `SELECT table_name, column_name FROM duckdb_columns() ${LOADED} AND data_type = 'VARCHAR'`,
  );
  const domains: TextColumn[][] = [];
  for (const [table, name] of found as string[][]) {
    const column = { table, name };
    let home: TextColumn[] | undefined;
    for (const domain of domains) {
      const shared = await session.rows(`${valuesOf(column)} INTERSECT ${valuesOf(domain[0])} LIMIT 1`);
      if (shared.length > 0) home ??= domain;
    }
    if (home === undefined) domains.push([column]);
    else home.push(column);
  }
  return domains;
}

/** Copies the loaded tables into a database of this name, and makes that the current one. */
async function copy(
  session: Session,
  database: string,
  domains: readonly TextColumn[][],
  compressed: boolean,
): Promise<void> {
  await session.run(`ATTACH ':memory:' AS ${database} ${compressed ? '(COMPRESS)' : ''}; USE ${database}`);
  for (const [i, domain] of domains.entries()) {
    await session.run(`CREATE TYPE enum${i} AS ENUM (${domain.map(valuesOf).join(' UNION ')} ORDER BY text)`);
  }
  for (const [table] of await session.rows(`SELECT table_name FROM duckdb_tables() ${LOADED}`)) {
    const casts = domains.flatMap((domain, i) =>
      domain.filter((column) => column.table === table).map(({ name }) => `"${name}"::enum${i} AS "${name}"`),
    );
    await session.run(
      `CREATE TABLE ${table} AS SELECT * ${casts.length > 0 ? `REPLACE (${casts})` : ''} FROM memory.${table}`,
    );
  }
  await session.run(`CHECKPOINT ${database}`);
}

async function bestTime(session: Session, sql: string): Promise<number> {
  let best = Infinity;
  for (let trial = 0; trial < TRIALS; trial++) {
    const start = performance.now();
    await session.run(sql);
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** Leaves the session on the best form of its tables for a query, and names that. */
export async function useBestForm(session: Session, sql: string, { enums = true } = {}): Promise<string> {
  const domains = enums ? await domainsOf(session) : [];
  const times = new Map([['memory', await bestTime(session, sql)]]);
  for (const form of domains.length === 0 ? ['compressed'] : ['compressed', 'enums', 'compressed_enums']) {
    await copy(session, form, form.endsWith('enums') ? domains : [], form.startsWith('compressed'));
    times.set(form, await bestTime(session, sql));
  }
  const [[best]] = [...times].sort(([, a], [, b]) => a - b);
  await session.run(`USE ${best}`);
  return best === 'memory' ? 'plain' : best.replace('_', ' ');
}
