import type ts from 'typescript';
import { fingerprint } from '../../../../io/text.ts';
import { isScript } from '../../../types/scope.ts';
import { isJavaScript } from '../detect.ts';
import { commentsOf, moduleName, type References, type Surface, surfaceOf } from './surface.ts';
import type { TypeScript } from './typescript.ts';

/**
 * Reserved words, so no identifier can clash: a module's exports are `export.name`; globals are all
 * one.
 */
export const EXPORTS = 'export';
export const GLOBALS = 'super';

export interface Declaration extends Surface {
  names: string[];
}

/** An import or export: `name` stands for `target`, members included. */
interface Alias {
  name: string;
  target: string;
}

/** How names flow through a file, read from its syntax alone. */
export interface Outline extends References {
  declarations: Declaration[];
  aliases: Alias[];
}

function boundNames(ts: TypeScript, name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) =>
    ts.isBindingElement(element) ? boundNames(ts, element.name) : [],
  );
}

function declaredNames(ts: TypeScript, statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(ts, name));
  }
  const { name } = statement as ts.DeclarationStatement;
  return name ? [name.text] : [];
}

function importAliases(ts: TypeScript, clause: ts.ImportClause, from: string): Alias[] {
  const { name, namedBindings: named } = clause;
  const aliases = name ? [{ name: name.text, target: `${from}.default` }] : [];
  if (!named) return aliases;
  if (ts.isNamespaceImport(named)) return [...aliases, { name: named.name.text, target: from }];
  const members = named.elements.map(({ name, propertyName = name }) => ({
    name: name.text,
    target: `${from}.${propertyName.text}`,
  }));
  return [...aliases, ...members];
}

function exportAliases(
  ts: TypeScript,
  clause: ts.NamedExportBindings | undefined,
  from: string,
): Alias[] {
  if (!clause) return [{ name: EXPORTS, target: from }];
  if (ts.isNamespaceExport(clause))
    return [{ name: `${EXPORTS}.${clause.name.text}`, target: from }];
  return clause.elements.map(({ name, propertyName = name }) => ({
    name: `${EXPORTS}.${name.text}`,
    target: from ? `${from}.${propertyName.text}` : propertyName.text,
  }));
}

function addLink(
  ts: TypeScript,
  outline: Outline,
  source: ts.SourceFile,
  node: ts.ImportDeclaration | ts.ExportDeclaration | ts.JSDocImportTag,
): void {
  const specifier = (node.moduleSpecifier as ts.StringLiteral | undefined)?.text;
  if (specifier !== undefined) outline.specifiers.add(specifier);
  const from = specifier === undefined ? '' : moduleName(specifier);
  let aliases: Alias[] = [];
  if (ts.isExportDeclaration(node)) aliases = exportAliases(ts, node.exportClause, from);
  else if (node.importClause) aliases = importAliases(ts, node.importClause, from);
  // An import for its side effects may bring global types with it.
  else if (!/\.(s?css|less)$/.test(specifier ?? ''))
    outline.declarations.push({ names: [GLOBALS], shape: from, uses: [] });

  const typeWords = node.getText(source).match(/\btype\s+[\w${*]+/g) ?? [];
  for (const { name, target } of aliases) {
    outline.aliases.push({ name, target });
    outline.declarations.push({ names: [name], shape: `${target} ${typeWords}`, uses: [] });
    // Two `export *` can clash over any name.
    if (name === EXPORTS) outline.mentions.add(target);
  }
}

const isCommonJs = ({ fileName, text }: ts.SourceFile): boolean =>
  isJavaScript(fileName) && /\brequire\(|\bmodule\.exports\b|\bexports\.\w+\s*=/.test(text);

const isModule = (ts: TypeScript, source: ts.SourceFile): boolean =>
  ts.isExternalModule(source) || isCommonJs(source);

/** `@import` links to a module, and a type that a comment defines is exported. */
function addComments(ts: TypeScript, outline: Outline, source: ts.SourceFile, node: ts.Node): void {
  for (const comment of commentsOf(source, node)) {
    for (const tag of comment.tags ?? []) {
      if (tag.kind === ts.SyntaxKind.JSDocImportTag)
        addLink(ts, outline, source, tag as ts.JSDocImportTag);
      const name = ts.isJSDocTypedefTag(tag) || ts.isJSDocCallbackTag(tag) ? tag.name?.text : '';
      if (!name) continue;
      const outside = isModule(ts, source) ? `${EXPORTS}.${name}` : GLOBALS;
      const { uses } = surfaceOf(ts, source, comment, outline);
      const shape = fingerprint(source.text.slice(comment.pos, comment.end));
      outline.declarations.push({ names: [name, outside], shape, uses });
    }
  }
}

function addStatement(
  ts: TypeScript,
  outline: Outline,
  source: ts.SourceFile,
  node: ts.Statement,
  isModuleFile: boolean,
): void {
  const surface = surfaceOf(ts, source, node, outline);
  const written = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  const modifiers = written?.map(({ kind }) => kind) ?? [];
  const names = declaredNames(ts, node);
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    const specifier = (node.moduleReference.expression as ts.StringLiteral).text ?? '';
    outline.specifiers.add(specifier);
    outline.aliases.push({ name: node.name.text, target: moduleName(specifier) });
  }
  const isAugmentation =
    ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === 'global');
  if (!isModuleFile || isAugmentation || ts.isNamespaceExportDeclaration(node)) names.push(GLOBALS);
  else if (ts.isExportAssignment(node))
    names.push(node.isExportEquals ? EXPORTS : `${EXPORTS}.default`);
  else if (modifiers.includes(ts.SyntaxKind.DefaultKeyword)) names.push(`${EXPORTS}.default`);
  else if (modifiers.includes(ts.SyntaxKind.ExportKeyword) || source.isDeclarationFile) {
    names.push(...names.map((name) => `${EXPORTS}.${name}`));
  }
  if (surface.uses.some((use) => /^(module\.)?exports(\.|$)/.test(use))) names.push(EXPORTS);
  // A plain statement can narrow a variable that it uses, or give a function a property.
  if (names.length === 0) names.push(...surface.uses.map((use) => use.replace(/\..*/, '')));
  outline.declarations.push({ ...surface, names });
}

export function outlineOf(ts: TypeScript, file: string, text: string): Outline {
  const outline: Outline = {
    declarations: [],
    aliases: [],
    mentions: new Set(),
    specifiers: new Set(),
  };
  if (!isScript(file)) {
    return { ...outline, declarations: [{ names: [EXPORTS], shape: fingerprint(text), uses: [] }] };
  }
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const isModuleFile = isModule(ts, source);
  addComments(ts, outline, source, source.endOfFileToken);
  for (const node of source.statements) {
    addComments(ts, outline, source, node);
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
      addLink(ts, outline, source, node);
    else addStatement(ts, outline, source, node, isModuleFile);
  }
  for (const { fileName } of source.referencedFiles)
    outline.specifiers.add(fileName.replace(/^(?!\.)/, './'));
  const directives = [
    ...source.referencedFiles,
    ...source.typeReferenceDirectives,
    ...source.libReferenceDirectives,
  ];
  for (const { fileName } of directives)
    outline.declarations.push({ names: [GLOBALS], shape: fileName, uses: [] });
  // Its importers fail when a file is no module, whatever they take from it.
  if (isModuleFile) outline.declarations.push({ names: [EXPORTS], shape: 'module', uses: [] });
  return outline;
}
