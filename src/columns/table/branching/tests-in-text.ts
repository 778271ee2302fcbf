import { spell, type Token, tokensOf, wordsIn } from './tokens.js';

// Finds where a callback's text tests what is sure to be an expression: a column of a parameter, a chain of calls on one,
// or a variable that is declared as such and never assigned again. Whatever is in doubt is passed over.

export interface Test {
  /** The name of the step that makes the expression, or `ANY_COLUMN`. */
  readonly step: string;
  readonly isVariable: boolean;
  /** Whether it is compared with a string, a number or a boolean, and not just tested for being there. */
  readonly isComparison: boolean;
}

/** Stands for the step of `r[name]`. */
export const ANY_COLUMN = '[]';

/** What a name is sure to hold: the parameter in that place, or what the step of that name makes. */
type Held = number | string;
type Scope = Map<string, Held>;

const LITERAL = '(?:["\'`][^]*|(?:- )?\\.?\\d\\S*|true|false|! [01])';
const NULLISH = '(?:null|undefined|void 0)';
const COMPARED_AFTER = /* @__PURE__ */ new RegExp(`^[=!]==? ${LITERAL} `);
const COMPARED_BEFORE = /* @__PURE__ */ new RegExp(`(?:^| )${LITERAL} [=!]==? $`);
const TESTED_AFTER = /* @__PURE__ */ new RegExp(`^(?:\\?\\??|\\|\\||&&|[=!]==? ${NULLISH}) `);
const TESTED_BEFORE = /* @__PURE__ */ new RegExp(`(?:^| )(?:!|${NULLISH} [=!]==?) $`);
/** What `a?.m()` is down-levelled to. */
const OPTIONAL_CALL = /^(?:===? null )?(?:\|\| (?:\S+ === void 0|void 0 === \S+) |=== void 0 )?\? void 0 /;
/** After these, a value is no right operand, so that an operator which follows it is about it alone. */
const STARTS_OPERAND = /(?:^|(?:^| )(?:[,;:=?({]|=>|\.\.\.|\|\||\?\?|return) )$/;
const ASSIGNS = /^(?:(?:\?\?|\|\||&&|[-+*/%&|^])?=|of|in) $/;

export function testsIn(source: string): Test[] {
  const tokens = tokensOf(source);
  const head = tokens.findIndex(({ text }, i) => text === '(' || tokens[i + 1]?.text === '=>');
  if (head < 0) return [];
  const reader = new Reader(tokens);
  const scope: Scope = new Map();
  for (const [side, parameter] of listed(tokens[head].inner ?? [tokens[head]]).entries()) {
    if (parameter.length === 1) reader.declare(parameter[0], side, scope, 0);
  }
  reader.read(tokens.slice(head + (tokens[head + 1]?.text === '=>' ? 2 : 1)), scope, '');
  return reader.tests;
}

class Reader {
  readonly tests: Test[] = [];
  private readonly assignments = new Map<string, number>();
  private readonly receivers = new Set<string>();

  constructor(tokens: readonly Token[]) {
    this.survey(tokens);
  }

  /** Binds a name, or those of a flat pattern, unless they are assigned more often than by the declaration itself. */
  declare(target: Token, held: Held, scope: Scope, assignments: number): void {
    if (target.inner === undefined) {
      // Which column `r[name]` is can only be narrowed down by its having a method called.
      const isKnown = held !== ANY_COLUMN || this.receivers.has(target.text);
      if (isKnown && (this.assignments.get(target.text) ?? 0) === assignments) scope.set(target.text, held);
    } else if (target.text === '{' && typeof held === 'number') {
      for (const field of listed(target.inner)) {
        if (!/^[\w$]+ (?:: [\w$]+ )?$/.test(spell(field, 0, 4))) continue;
        this.declare(field.at(-1)!, `${held}.${field[0].text}`, scope, assignments);
      }
    }
  }

  /** @param keyword The word in front of the brackets that hold the tokens. */
  read(tokens: readonly Token[], outer: Scope, keyword: string): void {
    const scope = new Map(outer);
    for (const name of shadowsIn(tokens)) scope.delete(name);
    let isDeclaring = false;
    for (const [i, { text, inner }] of tokens.entries()) {
      const previous = tokens[i - 1]?.text ?? ';';
      if (inner !== undefined) this.read(inner, scope, previous);
      if (previous === '.' || previous === '?.') continue;
      // A `var` may be the body of an `if`, and outlives it.
      if (/^(?:const|let|var|;)$/.test(text)) isDeclaring = text === 'var' ? /^[;{]$/.test(previous) : text !== ';';
      if (isDeclaring && /^(?:const|let|var|,)$/.test(previous) && tokens[i + 1]?.text === '=') {
        const [held, end] = chainAt(tokens, i + 2, scope);
        const isWhole = /^(?:[,;]|const|let|var|return|if|for)$/.test(tokens[end]?.text ?? ';');
        if (held !== undefined && isWhole) this.declare(tokens[i], held, scope, 1);
      }
      this.noteTest(tokens, i, scope, keyword);
    }
  }

  private noteTest(tokens: readonly Token[], start: number, scope: Scope, keyword: string): void {
    const [step, end] = chainAt(tokens, start, scope);
    if (typeof step !== 'string') return;
    const before = spell(tokens, Math.max(start - 3, 0), Math.min(start, 3));
    const after = spell(tokens, end, 10);
    // What follows may make it part of another value, as in `!a.term`.
    if (/^(?:\??\.|[[(]) /.test(after) || OPTIONAL_CALL.test(after)) return;
    const isAlone = before === '' && after === '';
    const isOperand = STARTS_OPERAND.test(before) || (before.endsWith('&& ') && !/^(?:\?|\|\|) /.test(after));
    const isTest =
      TESTED_BEFORE.test(before) || (isOperand && TESTED_AFTER.test(after)) || (isAlone && keyword === 'if');
    const isComparison =
      COMPARED_BEFORE.test(before) || (isOperand && COMPARED_AFTER.test(after)) || (isAlone && keyword === 'switch');
    if (!isTest && !isComparison) return;
    // The `0` of `void 0` is no number to compare with.
    this.tests.push({ step, isComparison: !isTest, isVariable: scope.get(tokens[start].text) === step });
  }

  private survey(tokens: readonly Token[]): void {
    for (const [i, token] of tokens.entries()) {
      if (token.inner !== undefined) this.survey(token.inner);
      if (tokens[i - 1]?.text === '.') continue;
      if (tokens[i + 1]?.text === '.') this.receivers.add(token.text);
      if (!ASSIGNS.test(spell(tokens, i + 1, 1))) continue;
      for (const name of wordsIn([token])) this.assignments.set(name, (this.assignments.get(name) ?? 0) + 1);
    }
  }
}

/** What the columns and calls that start at a token are sure to give, and where they end. */
function chainAt(tokens: readonly Token[], start: number, scope: Scope): [held: Held | undefined, end: number] {
  const first = tokens[start];
  let held = scope.get(first?.text);
  // A down-levelled `??` keeps its left side, as in `(t = r.a) != null`.
  if (first?.text === '(' && first.inner![1]?.text === '=') {
    const [kept, end] = chainAt(first.inner!, 2, scope);
    if (end === first.inner!.length) held = kept;
  }
  let at = start + 1;
  while (held !== undefined) {
    const next = spell(tokens, at, 3);
    if (/^\. \S+ \( $/.test(next)) [held, at] = [tokens[at + 1].text, at + 3];
    else if (typeof held === 'string') break;
    else if (next.startsWith('. ')) [held, at] = [`${held}.${tokens[at + 1].text}`, at + 2];
    else if (next.startsWith('[ ')) [held, at] = [ANY_COLUMN, at + 1];
    else break;
  }
  return [held, at];
}

/** The names that functions among the tokens bind. They are given up for all of these tokens, which errs on the safe side. */
function shadowsIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap((token, i) => {
    const previous = tokens[i - 1]?.text ?? '';
    const next = tokens[i + 1]?.text;
    const isParameters = next === '=>' || (token.text === '(' && next === '{' && !/^(?:if|switch|for)$/.test(previous));
    return isParameters || previous === 'function' || previous === 'class' ? wordsIn([token]) : [];
  });
}

/** Splits tokens at their commas. */
function listed(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ',') items.push([]);
    else items.at(-1)!.push(token);
  }
  return items;
}
