// Reads what clients send, and refuses what is wrong by its name.
import type { IncomingMessage } from 'node:http';
import { type Account, type AccountEvent, GROUPINGS, type Question } from './accounts.js';

export const MAX_BODY_BYTES = 2 ** 20;

type Kinds<Row> = Readonly<Record<keyof Row, 'number' | 'string'>>;

const EVENT: Kinds<AccountEvent> = { id: 'number', account: 'number' };
const ACCOUNT: Kinds<Account> = { id: 'number', name: 'string', country: 'string', plan: 'string', credit: 'number' };

export class Refusal extends Error {
  constructor(
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}

function checkColumn<Row>(kinds: Kinds<Row>, name: string): asserts name is keyof Row & string {
  if (!Object.hasOwn(kinds, name))
    throw new Refusal(`There is no column "${name}". The columns are ${Object.keys(kinds).join(', ')}`);
}

async function jsonOf(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  // The rest of a long body is read and dropped, or the client would not get the answer.
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new Refusal(`The body has more than ${MAX_BODY_BYTES} bytes`, 413);
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
  } catch (error) {
    throw new Refusal(`The body is no JSON in UTF-8: ${(error as Error).message}`);
  }
}

async function rowsOf<Row>(request: IncomingMessage, kinds: Kinds<Row>): Promise<Row[]> {
  const rows = await jsonOf(request);
  if (!Array.isArray(rows)) throw new Refusal('The body must be a list of records');
  const columns = Object.entries(kinds);
  for (const [i, row] of rows.entries()) {
    for (const [name, kind] of columns) {
      const value = row?.[name];
      if (kind === 'string' ? typeof value === 'string' : Number.isSafeInteger(value)) continue;
      const wanted = kind === 'string' ? 'a string' : 'a safe integer';
      throw new Refusal(`"${name}" in row ${i} must be ${wanted}, but is ${JSON.stringify(value) ?? 'missing'}`);
    }
    for (const name in row) checkColumn(kinds, name);
  }
  return rows;
}

export const eventsOf = (request: IncomingMessage): Promise<AccountEvent[]> => rowsOf<AccountEvent>(request, EVENT);

export async function accountsOf(request: IncomingMessage): Promise<Account[]> {
  const accounts = await rowsOf<Account>(request, ACCOUNT);
  const ids = new Set<number>();
  for (const { id } of accounts) {
    if (ids.has(id)) throw new Refusal(`The id ${id} comes twice`);
    ids.add(id);
  }
  return accounts;
}

export function questionOf(parameters: URLSearchParams): Question {
  const given = parameters.get('by');
  const by = GROUPINGS.find((name) => name === given);
  if (by === undefined)
    throw new Refusal(`"by" must be ${GROUPINGS.join(' or ')}, but is ${given === null ? 'missing' : `"${given}"`}`);
  const conditions = [...parameters].filter(([name]) => name !== 'by');
  const equal = conditions.map(([name, text]): Question['equal'][number] => {
    checkColumn<Account>(ACCOUNT, name);
    if (ACCOUNT[name] === 'string') return [name, text];
    if (!/^-?\d+$/.test(text)) throw new Refusal(`"${name}" must be an integer, but is "${text}"`);
    return [name, Number(text)];
  });
  return { by, equal };
}
