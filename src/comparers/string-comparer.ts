import { wrongType } from '../checks/arguments.js';
import { bindCollation, plainFormOf } from './collation-classes.js';
import { collationHash } from './collation-hash.js';
import type { Comparer } from './comparer.js';
import { isNullish } from './equality.js';
import type { EqualityComparer } from './equality-comparer.js';
import { foldTable } from './fold-table.js';
import { hashShallow, hashString } from './hashing.js';
import { compareIgnoreCase, equalsIgnoreCase, foldCodePoint, hashIgnoreCase } from './ignore-case.js';
import { compareNullish, compareOrdinal, standalone } from './order.js';
import { comparerOf, Plan } from './plan.js';

type Text = string | null | undefined;

/**
 * Both equality and order for strings. `null` and `undefined` are accepted, and sort first; any other value that
 * is not a string throws a `TypeError`. The name makes each comparer a type of its own.
 *
 * @example
 * ```ts
 * type Headers = Dictionary<string, string, StringComparer<'ordinalIgnoreCase'>>;
 * const headers: Headers = new Dictionary([['Accept', 'text/html']], StringComparer.ordinalIgnoreCase);
 * headers.get('ACCEPT'); // => 'text/html'
 * ```
 */
export interface StringComparer<Name extends string = string> extends EqualityComparer<Text>, Comparer<Text> {
  readonly name: Name;
}

type StringComparers = {
  /**
   * By UTF-16 code unit, like `===` and `<`.
   *
   * @example
   * ```ts
   * from(['a', 'B']).order(StringComparer.ordinal).toArray(); // => ['B', 'a']
   * ```
   */
  readonly ordinal: StringComparer<'ordinal'>;

  /**
   * After .NET's one-to-one upper-casing over all of Unicode. The one for identifiers, e-mail addresses and codes.
   *
   * @example
   * ```ts
   * StringComparer.ordinalIgnoreCase.equals('école', 'ÉCOLE'); // => true
   * StringComparer.ordinalIgnoreCase.equals('straße', 'STRASSE'); // => false
   * ```
   */
  readonly ordinalIgnoreCase: StringComparer<'ordinalIgnoreCase'>;

  /**
   * By Unicode's language-neutral collation. Composed and decomposed accents are equal.
   *
   * @example
   * ```ts
   * StringComparer.invariantCulture.equals('\u00e9', 'e\u0301'); // => true
   * ```
   */
  readonly invariantCulture: StringComparer<'invariantCulture'>;

  /**
   * The same without case; accents still count.
   *
   * @example
   * ```ts
   * StringComparer.invariantCultureIgnoreCase.equals('\u00c9', 'e\u0301'); // => true
   * ```
   */
  readonly invariantCultureIgnoreCase: StringComparer<'invariantCultureIgnoreCase'>;

  /**
   * By the collation of the runtime's default locale.
   *
   * @example
   * ```ts
   * from(['b', 'A', 'C']).order(StringComparer.currentCulture).toArray(); // => ['A', 'b', 'C']
   * ```
   */
  readonly currentCulture: StringComparer<'currentCulture'>;

  /**
   * The same without case; accents still count.
   *
   * @example
   * ```ts
   * StringComparer.currentCultureIgnoreCase.equals('abc', 'ABC'); // => true
   * ```
   */
  readonly currentCultureIgnoreCase: StringComparer<'currentCultureIgnoreCase'>;

  /**
   * Follows `new Intl.Collator(locale, collatorOptions)` exactly.
   *
   * @example
   * ```ts
   * const turkish = StringComparer.create('tr', { sensitivity: 'accent' });
   * turkish.equals('I', 'ı'); // => true
   * turkish.equals('I', 'i'); // => false
   * ```
   */
  create(
    locale: string | readonly string[] | undefined,
    collatorOptions?: Intl.CollatorOptions,
  ): StringComparer<'culture'>;
};

function stringComparer<Name extends string>(
  name: Name,
  kind: 'ordinal' | 'ignoreCase' | 'collated',
  compare: (a: string, b: string) => number,
  equals: (a: string, b: string) => boolean,
  hash: (text: string) => number,
  plainForm?: (text: string) => string | null,
): StringComparer<Name> {
  const check = (value: unknown): void => {
    if (typeof value !== 'string' && !isNullish(value))
      throw wrongType(`StringComparer.${name}`, 'a key', 'a string', value);
  };
  const areStrings = (a: unknown, b: unknown): boolean => {
    if (typeof a === 'string' && typeof b === 'string') return true;
    check(a);
    check(b);
    return false;
  };
  const plan = new Plan(
    kind,
    (key) => {
      if (typeof key === 'string') return hash(key);
      check(key);
      return hashShallow(key);
    },
    (a, b) => (areStrings(a, b) ? equals(a as string, b as string) : a === b),
    {
      compare,
      plainForm,
      bind: kind === 'collated' ? bindCollation : undefined,
      folding: kind === 'ignoreCase' ? { table: foldTable, codePoint: foldCodePoint } : undefined,
    },
  );
  const order = standalone<Text>((a, b) => (areStrings(a, b) ? compare(a!, b!) : compareNullish(a, b)));
  return comparerOf(plan, { name, compare: order });
}

function culture<Name extends string>(name: Name, createCollator: () => Intl.Collator): StringComparer<Name> {
  // The first collator of a process takes milliseconds to make, so it waits for its first use.
  let collator: Intl.Collator | undefined;
  let collate: ((a: string, b: string) => number) | undefined;
  const compare = (a: string, b: string): number => {
    collator ??= createCollator();
    collate ??= collator.compare;
    return collate(a, b);
  };
  let toPlain: ((text: string) => string | null) | undefined;
  const plainForm = (text: string): string | null => {
    collator ??= createCollator();
    toPlain ??= plainFormOf(collator);
    return toPlain(text);
  };
  const equals = (a: string, b: string): boolean => a === b || compare(a, b) === 0;
  return stringComparer(name, 'collated', compare, equals, collationHash(compare), plainForm);
}

function createStringComparers(): StringComparers {
  // English has the root collation untailored; 'und' would fall back to the runtime's default locale.
  const invariant = 'en';
  const ignoreCase = { sensitivity: 'accent' } as const;
  return Object.freeze<StringComparers>({
    ordinal: stringComparer('ordinal', 'ordinal', compareOrdinal, (a, b) => a === b, hashString),
    ordinalIgnoreCase: stringComparer(
      'ordinalIgnoreCase',
      'ignoreCase',
      compareIgnoreCase,
      equalsIgnoreCase,
      hashIgnoreCase,
    ),
    invariantCulture: culture('invariantCulture', () => new Intl.Collator(invariant)),
    invariantCultureIgnoreCase: culture('invariantCultureIgnoreCase', () => new Intl.Collator(invariant, ignoreCase)),
    currentCulture: culture('currentCulture', () => new Intl.Collator()),
    currentCultureIgnoreCase: culture('currentCultureIgnoreCase', () => new Intl.Collator(undefined, ignoreCase)),
    create(locale, collatorOptions) {
      if (collatorOptions !== undefined && typeof collatorOptions !== 'object') {
        throw wrongType(
          'StringComparer.create',
          'collatorOptions',
          "an object such as { sensitivity: 'accent' }",
          collatorOptions,
        );
      }
      const collator = new Intl.Collator(locale as string[], collatorOptions);
      return culture('culture', () => collator);
    },
  });
}

/**
 * The string comparers. Each serves both as an equality comparer and as an order.
 *
 * @example
 * ```ts
 * from(['a', 'A', 'b']).distinct(StringComparer.ordinalIgnoreCase).toArray(); // => ['a', 'b']
 * ```
 */
export const StringComparer: StringComparers = /* @__PURE__ */ createStringComparers();
