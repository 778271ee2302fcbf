import ts from 'typescript-5';

// The operators are declared once, in families that take a mode (src/query/family.ts). The report shows them as a user
// meets them: as members of each kind of query, with the mode's types written out.

const { factory } = ts;

export function resolve(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Replaces each node below `root` for which `replace` has an answer. */
function rewrite<N extends ts.Node>(root: N, replace: (node: ts.Node) => ts.Node | undefined): N {
  const visit = (node: ts.Node): ts.Node => replace(node) ?? ts.visitEachChild(node, visit, undefined);
  return visit(root) as N;
}

/** The `'name'` of a type `X['name']`. */
function indexOf(node: ts.Node): string | undefined {
  if (!ts.isIndexedAccessTypeNode(node) || !ts.isLiteralTypeNode(node.indexType)) return undefined;
  return (node.indexType.literal as ts.StringLiteral).text;
}

/** The declarations of one name, with the operators that they inherit from families as members of their own. */
export function withOperators(checker: ts.TypeChecker, statements: ts.Node[]): ts.Node[] {
  const declarationOf = (name: ts.Node) => resolve(checker, checker.getSymbolAtLocation(name)!).declarations![0];
  const basesOf = (node: ts.InterfaceDeclaration) => [...(node.heritageClauses?.[0].types ?? [])];
  const isM = (node?: ts.Node) => node !== undefined && ts.isTypeReferenceNode(node) && node.getText() === 'M';

  function modeOf(base: ts.ExpressionWithTypeArguments): ts.InterfaceDeclaration | undefined {
    const { typeParameters } = declarationOf(base.expression) as ts.InterfaceDeclaration;
    if (typeParameters?.[1]?.constraint?.getText() !== 'Mode') return undefined;
    return declarationOf((base.typeArguments![1] as ts.TypeReferenceNode).typeName) as ts.InterfaceDeclaration;
  }

  function inMode<N extends ts.Node>(root: N, mode: ts.InterfaceDeclaration): N {
    const entry = (name?: string) =>
      (mode.members.find((member) => member.name?.getText() === name) as ts.PropertySignature).type!;
    return rewrite(root, (node) => {
      // The printer would look for a literal's text in the file of the query.
      if (ts.isNumericLiteral(node)) return factory.createNumericLiteral(node.text);
      if (ts.isStringLiteral(node)) return factory.createStringLiteral(node.text, true);
      if (ts.isIndexedAccessTypeNode(node) && isM(node.objectType)) return entry(indexOf(node));
      if (!ts.isTypeReferenceNode(node) || !isM(node.typeArguments?.[0])) return undefined;
      const alias = declarationOf(node.typeName) as ts.TypeAliasDeclaration;
      const argument = inMode(node.typeArguments![1], mode);
      return rewrite(entry(indexOf(alias.type)), (part) => (indexOf(part) === 'of' ? argument : undefined));
    });
  }

  function operatorsOf(base: ts.ExpressionWithTypeArguments, mode: ts.InterfaceDeclaration): ts.Node[] {
    const family = declarationOf(base.expression) as ts.ClassDeclaration | ts.InterfaceDeclaration;
    if (ts.isInterfaceDeclaration(family)) return basesOf(family).flatMap((part) => operatorsOf(part, mode));
    return family.members.map((member) => inMode(member, mode));
  }

  const face = statements.filter(ts.isInterfaceDeclaration).find((node) => basesOf(node).some(modeOf));
  if (face === undefined) return statements;
  const operators = basesOf(face).flatMap((base) => (modeOf(base) ? operatorsOf(base, modeOf(base)!) : []));
  const members = [...face.members, ...operators] as never[];
  const owner = statements.find(ts.isClassDeclaration);
  if (owner !== undefined) {
    const { modifiers, name, typeParameters, heritageClauses } = owner;
    const all = [...owner.members, ...members];
    return [factory.updateClassDeclaration(owner, modifiers, name, typeParameters, heritageClauses, all)];
  }
  const others = factory.createHeritageClause(
    ts.SyntaxKind.ExtendsKeyword,
    basesOf(face).filter((base) => !modeOf(base)),
  );
  return [factory.updateInterfaceDeclaration(face, face.modifiers, face.name, face.typeParameters, [others], members)];
}
