/** A word, an operator or a literal; or a pair of brackets, whose `text` is the opening one. */
export interface Token {
  readonly text: string;
  readonly inner?: Token[];
}

const SPACE = /\s+|\/\/.*|\/\*[\s\S]*?\*\//;
const STRING = /"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'|`(?:\\[\s\S]|\$\{[^{}`]*\}|\$(?!\{)|[^`\\$])*`/;
const WORD = /\.?\d[\w.]*|[\p{L}\p{N}_$#]+/u;
const OPERATOR = /=>|[=!]==?|\.\.\.|\?\.(?!\d)|\+\+|--|(?:\?\?|\|\||&&|\*\*|<<|>>>?|[-+*/%&|^<>])=?|[\s\S]/;
const TOKEN = /* @__PURE__ */ new RegExp(`(${SPACE.source})|${STRING.source}|${WORD.source}|${OPERATOR.source}`, 'uy');
const PATTERN = /\/(?![/*])(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[\n])+\/\w*/y;
/** After these a slash starts a regular expression. After a value, it divides. */
const BEFORE_VALUE = /^(?:return|typeof|case|else|[-+]|[^\p{L}\p{N}_$"'`([{+-]+)$/u;

/** The tokens of a function's text, without comments. None if it cannot be read for sure, as with a template in a template. */
export function tokensOf(source: string): Token[] {
  const open: Token[][] = [[]];
  for (let at = 0; at < source.length; ) {
    const tokens = open.at(-1)!;
    PATTERN.lastIndex = TOKEN.lastIndex = at;
    const pattern = source[at] === '/' && BEFORE_VALUE.test(tokens.at(-1)?.text ?? ';') ? PATTERN.exec(source) : null;
    const [text, space] = pattern ?? TOKEN.exec(source)!;
    at += text.length;
    if (space !== undefined) continue;
    if (/^["'`]$/.test(text)) return [];
    if (/^[([{]$/.test(text)) {
      const inner: Token[] = [];
      tokens.push({ text, inner });
      open.push(inner);
    } else if (/^[)\]}]$/.test(text)) {
      open.pop();
      if (open.length === 0) return [];
    } else {
      tokens.push({ text: pattern === null ? text : '"pattern"' });
    }
  }
  return open.length === 1 ? open[0] : [];
}

/** The texts of some neighbouring tokens, with a space after each. */
export function spell(tokens: readonly Token[], start: number, count: number): string {
  return tokens.slice(start, start + count).reduce((all, { text }) => `${all}${text} `, '');
}

/** Every word within some tokens. */
export function wordsIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ text, inner }) => (inner === undefined ? text : wordsIn(inner)));
}
