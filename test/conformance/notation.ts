// The text in which calls and outcomes are stored; recorder/Notation.cs is its twin.
//
//   values    JSON with single quotes and no spaces, and NaN and -0
//   $name     a callback, comparer or long input from vocabulary.ts
//   ^2        a position from the end
//   !Kind@2   a KindException, thrown by step 2 of a query
//   #812:…    a long result, as its length and hash
import { DuplicateKeyError, InvalidOperationError, KeyNotFoundError } from 'hashlinq';

const LONGEST_RESULT = 400;

/** What the callbacks that are meant to fail throw. */
export class CallbackError extends Error {}

const ERROR_CLASSES: Record<string, new () => Error> = {
  Argument: RangeError,
  ArgumentOutOfRange: RangeError,
  ArgumentNull: TypeError,
  InvalidCast: TypeError,
  NullReference: TypeError,
  InvalidOperation: InvalidOperationError,
  KeyNotFound: KeyNotFoundError,
  DuplicateKey: DuplicateKeyError,
  Callback: CallbackError,
};

export function parse(token: string): unknown {
  const json = token.replaceAll("'", '"').replaceAll('NaN', '"NaN"');
  // A reviver makes parsing several times slower, and few tokens need one.
  return JSON.parse(json, token.includes('NaN') ? (_, value) => (value === 'NaN' ? Number.NaN : value) : undefined);
}

/** C# has one absent value, so `undefined` prints as `null`. */
export function print(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  let items = '';
  for (const item of value as Iterable<unknown>) items += items === '' ? print(item) : `,${print(item)}`;
  return isGrouping(value) ? `[${print(value.key)},[${items}]]` : `[${items}]`;
}

export function printResult(value: unknown): string {
  const text = print(value);
  if (text.length <= LONGEST_RESULT) return text;
  let hash = 2166136261;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 16777619);
  return `#${text.length}:${hash >>> 0}`;
}

export function isGrouping(value: unknown): value is { key: unknown } {
  return typeof value === 'object' && value !== null && 'key' in value;
}

/** hashlinq's messages open with the operation's name; a `TypeError` without one is a crash, and must match nothing. */
export function printFailure(error: unknown): string {
  const deliberate =
    error instanceof CallbackError || (error instanceof Error && /^([\w. ]+:|Cannot order) /.test(error.message));
  return deliberate ? `!${(error as Error).constructor.name}` : `crash (${error})`;
}

/** Puts hashlinq's error class in the place of .NET's. One that has no counterpart stays, and needs a rule. */
export function translateFailure(outcome: string): string {
  return outcome.replace(/^!(\w+)/, (failure, kind) =>
    ERROR_CLASSES[kind] ? `!${ERROR_CLASSES[kind].name}` : failure,
  );
}
