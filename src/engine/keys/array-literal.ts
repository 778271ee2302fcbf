/** An arrow function whose whole body is one array literal. Brackets, quotes and slashes within it could hide more. */
const ARRAY_LITERAL = /^(\([\w$\s,{}[\]:]*\)|[\w$]+)\s*=>\s*\[(?!.*[[,]\s*,)(?!\s*,)[^[\]'"`/]*\]$/s;

/**
 * Whether each key is a new array that nobody else has seen. An equal one can then stand for it, and it need not be made,
 * which is worth about 1.5× on a `countBy` of many pairs.
 */
export function returnsLiteral(selector: (item: never) => unknown): boolean {
  return ARRAY_LITERAL.test(Function.prototype.toString.call(selector));
}
