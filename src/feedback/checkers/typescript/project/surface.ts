import type ts from 'typescript';
import { fingerprint } from '../../../../io/text.ts';
import { isJavaScript } from '../detect.ts';
import type { TypeScript } from './typescript.ts';

/** The name that stands for an imported module in dotted names. */
export const moduleName = (specifier: string): string => `@${fingerprint(specifier)}`;

export interface References {
  /** The dotted names that a file uses, in function bodies too. */
  mentions: Set<string>;
  specifiers: Set<string>;
}

export interface Surface {
  /** Changes when the statement may look different from another file. */
  shape: string;
  /** Dotted names that its types may depend on. */
  uses: string[];
}

function dottedName(ts: TypeScript, node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) return node.text;
  if (!ts.isPropertyAccessExpression(node) && !ts.isQualifiedName(node)) return undefined;
  const [left, right] = ts.isQualifiedName(node)
    ? [node.left, node.right]
    : [node.expression, node.name];
  const start = dottedName(ts, left);
  return start && `${start}.${right.text}`;
}

/** The module in `import('x')`, as a value or a type, or in `require('x')`. */
function inlineImport(ts: TypeScript, node: ts.Node): string | undefined {
  let argument: ts.Node | undefined;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument))
    argument = node.argument.literal;
  if (ts.isCallExpression(node)) {
    const { expression } = node;
    const isImport =
      expression.kind === ts.SyntaxKind.ImportKeyword || dottedName(ts, expression) === 'require';
    if (isImport) argument = node.arguments[0];
  }
  return argument && ts.isStringLiteralLike(argument) ? argument.text : undefined;
}

/** The part of a node that has no say in its type, because the type is written out. */
function hiddenPart(ts: TypeScript, node: ts.Node, parent: ts.Node): ts.Node | undefined {
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node))
    return node.type && node.initializer;
  if (ts.isConstructorDeclaration(node)) {
    const isInferred = (member: ts.Node) =>
      ts.isPropertyDeclaration(member) && !member.type && !member.initializer;
    return ts.forEachChild(parent, isInferred) ? undefined : node.body;
  }
  return ts.isFunctionLike(node) && node.type && 'body' in node ? node.body : undefined;
}

/** In JavaScript, these hold the types. */
export function commentsOf(source: ts.SourceFile, node: ts.Node): ts.JSDoc[] {
  return isJavaScript(source.fileName) ? ((node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? []) : [];
}

/** The body of a JavaScript function with `@returns`, unless it adds members or parameters. */
function documentedBody(ts: TypeScript, source: ts.SourceFile, node: ts.Node): ts.Node | undefined {
  if (!ts.isFunctionDeclaration(node) || !node.body) return undefined;
  const tags = commentsOf(source, node).at(-1)?.tags ?? [];
  const isTyped = tags.some((tag) => ts.isJSDocReturnTag(tag) && tag.typeExpression);
  return isTyped && !/\b(this|arguments)\b/.test(node.body.getText(source)) ? node.body : undefined;
}

/** Also adds everything that the statement refers to, visibly or not, to `references`. */
export function surfaceOf(
  ts: TypeScript,
  source: ts.SourceFile,
  statement: ts.Node,
  references: References,
): Surface {
  const { text } = source;
  const { mentions, specifiers } = references;
  const uses = new Set<string>();
  let position = commentsOf(source, statement)[0]?.pos ?? statement.getStart(source);
  let shape = '';

  function visit(node: ts.Node, parent: ts.Node, isVisible: boolean): void {
    for (const comment of commentsOf(source, node)) visit(comment, node, isVisible);
    const specifier = inlineImport(ts, node);
    if (specifier !== undefined) specifiers.add(specifier);
    const name = specifier === undefined ? dottedName(ts, node) : moduleName(specifier);
    if (name) mentions.add(name);
    if (name && isVisible) uses.add(name);
    if (name && specifier === undefined) return;
    const hidden = isVisible && (hiddenPart(ts, node, parent) ?? documentedBody(ts, source, node));
    ts.forEachChild(node, (child) => {
      if (child === hidden) {
        shape += text.slice(position, child.pos);
        position = child.end;
      }
      visit(child, node, isVisible && child !== hidden);
    });
  }

  visit(statement, source, true);
  return { shape: fingerprint(shape + text.slice(position, statement.end)), uses: [...uses] };
}
