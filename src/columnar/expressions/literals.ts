/** An escape, a class, a count, or any other one character. Escapes that take digits or a name are taken whole. */
const TOKEN = /\\(?:k<[^|()[\\>]*>|[0-9cpPux]\w*|.)|\[(?:\\.|[^\]\\])*\]|\{[\w,=]*\}|./gs;
const PLAIN = /^(?:[\w !"#%&',\-:;<=>@`~]|\\[$()*+./?[\\\]^{|}-])$/;
const MIN_LENGTH = 2;
const MAX_LITERALS = 3;

/** Some texts that every match of a pattern holds, the longest first. It finds only plain ones outside all groups. */
export function literalsOf({ source, flags }: RegExp): string[] {
  // With `v`, classes nest.
  if (/[iv]/.test(flags)) return [];
  const tokens = source.match(TOKEN)!;
  const literals = [''];
  let depth = 0;
  for (const [i, token] of tokens.entries()) {
    if (token === '|' && depth === 0) return [];
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    const isSure = depth === 0 && PLAIN.test(token) && !/^[*?{]/.test(tokens[i + 1] ?? '');
    if (isSure) literals[literals.length - 1] += token.at(-1);
    else literals.push('');
  }
  return literals
    .filter(({ length }) => length >= MIN_LENGTH)
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_LITERALS);
}
