const MAX_LENGTH = 60;
const MAX_PARTS = 6;
/** Control characters, spaces other than the usual one, and marks of no width, such as a byte order mark. */
const INVISIBLE = /[\x7f-\xa0\xad\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000\ufeff]/g;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A short rendering of any value for an error message. It never throws and never walks far. */
export function describe(value: unknown): string {
  try {
    const text = render(value, 2);
    return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH - 1)}…` : text;
  } catch {
    return 'an object';
  }
}

function render(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, MAX_LENGTH)).replace(INVISIBLE, escaped);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'Invalid Date' : value.toISOString();
  if (Array.isArray(value)) return `[${renderParts(value, depth, (item) => render(item, depth - 1))}]`;
  const name: string | undefined = Object.getPrototypeOf(value)?.constructor?.name;
  if (name !== undefined && name !== 'Object') return `an instance of ${name || 'a class'}`;
  const fields = value as Record<string, unknown>;
  return `{${renderParts(Object.keys(value), depth, (field) => `${field}: ${render(fields[field], depth - 1)}`)}}`;
}

function renderParts<T>(parts: readonly T[], depth: number, renderPart: (part: T) => string): string {
  const shown = depth > 0 ? parts.slice(0, MAX_PARTS).map(renderPart) : [];
  if (shown.length < parts.length) shown.push('…');
  return shown.join(', ');
}
