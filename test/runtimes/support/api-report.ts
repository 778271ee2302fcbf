import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript-5';
import { resolve, withOperators } from './api-operators.js';

const INTRODUCTION = `# Public API

Every declaration that a user of the package can reach, without comments and private members.
\`npm run api-report\` writes this page from the packed package, and \`npm run test:runtimes\` fails when it is out of date.
`;

const printer = ts.createPrinter({ removeComments: true });

/** The statement at the top level of a file that a declaration is, if it is one. */
function statementOf(declaration: ts.Declaration): ts.Node | undefined {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return node.parent !== undefined && ts.isSourceFile(node.parent) ? node : undefined;
}

function print(statement: ts.Node): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, ts.getOriginalNode(statement).getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/^ +private (?!constructor).*\n/gm, '')
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2));
}

function section(title: string, declarations: [name: string, text: string][]): string {
  const sorted = declarations.sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
  return `## ${title}\n\n\`\`\`typescript\n${sorted.map(([, text]) => text).join('\n\n')}\n\`\`\`\n`;
}

/** The exports of each entry of an installed package, and then the other types that they mention. */
export function apiReport(directory: string): string {
  const manifest = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
  const entries = Object.entries<{ types?: { default: string } }>(manifest.exports).flatMap(([path, { types }]) =>
    types === undefined ? [] : [{ name: manifest.name + path.slice(1), file: join(directory, types.default) }],
  );
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.Node16, lib: ['lib.es2022.d.ts'], types: [] },
  );
  const checker = program.getTypeChecker();
  const statementsOf = (symbol: ts.Symbol) =>
    withOperators(
      checker,
      (symbol.declarations ?? [])
        .flatMap((declaration) => statementOf(declaration) ?? [])
        .filter((statement) => !program.isSourceFileDefaultLibrary(statement.getSourceFile())),
    );

  const exported = new Set<ts.Symbol>();
  const sections = entries.map(({ name, file }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
    const declarations = checker.getExportsOfModule(module).map((alias): [string, string] => {
      const symbol = resolve(checker, alias);
      exported.add(symbol);
      const typeOnly = symbol.flags & ts.SymbolFlags.Value && alias.declarations?.some(ts.isTypeOnlyExportDeclaration);
      const notes = [typeOnly ? '// Only as a type\n' : '', alias.name === symbol.name ? '' : `// As ${alias.name}\n`];
      return [
        alias.name,
        notes.join('') +
          statementsOf(symbol)
            .map((node) => `export ${print(node)}`)
            .join('\n'),
      ];
    });
    return section(name, declarations);
  });

  const reached = new Set(exported);
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol !== undefined && statementsOf(resolve(checker, symbol)).length > 0)
      reached.add(resolve(checker, symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) statementsOf(symbol).forEach(visit);
  const others = [...reached]
    .filter((symbol) => !exported.has(symbol))
    .map((symbol): [string, string] => [symbol.name, statementsOf(symbol).map(print).join('\n')]);

  return [INTRODUCTION, ...sections, section('Mentioned above, but not exported', others)].join('\n');
}
