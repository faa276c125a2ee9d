import type * as TreeSitter from '@vscode/tree-sitter-wasm';
import { memo } from '../../io/memo.ts';
import { type Language, Node, type SourceFile } from './tree.ts';

const GRAMMARS: [ending: RegExp, grammar: string, language: Language][] = [
  [/\.([cm]?js|jsx)$/, 'javascript', 'javascript'],
  [/\.[cm]?ts$/, 'typescript', 'javascript'],
  [/\.tsx$/, 'tsx', 'javascript'],
  [/\.py$/, 'python', 'python'],
  [/\.go$/, 'go', 'go'],
  [/\.rs$/, 'rust', 'rust'],
  [/\.java$/, 'java', 'java'],
];

export const hasParser = (path: string): boolean => GRAMMARS.some(([ending]) => ending.test(path));

let library: Promise<typeof TreeSitter> | undefined;
const parsers = new Map<string, Promise<TreeSitter.Parser>>();

async function loadLibrary(): Promise<typeof TreeSitter> {
  const loaded = await import('@vscode/tree-sitter-wasm');
  const treeSitter = (loaded as { default?: typeof TreeSitter }).default ?? loaded;
  await treeSitter.Parser.init();
  return treeSitter;
}

async function loadParser(grammar: string): Promise<TreeSitter.Parser> {
  library ??= loadLibrary();
  const { Parser, Language } = await library;
  const file = process
    .getBuiltinModule('node:module')
    .createRequire(import.meta.url)
    .resolve(`@vscode/tree-sitter-wasm/wasm/tree-sitter-${grammar}.wasm`);
  return new Parser().setLanguage(await Language.load(file));
}

/** A macro's arguments are only tokens. Spelled as a call of the same length, they get parsed. */
const withMacrosAsCalls = (text: string): string =>
  text.replace(/\b(assert(?:_eq|_ne)?)!\(/g, '$1_(').replace(/\bvec!\[/g, '    [');

function copyOf(cursor: TreeSitter.TreeCursor, file: SourceFile): Node {
  function read(parent: Node | undefined): Node {
    const node = new Node({
      file,
      parent,
      type: cursor.nodeType,
      role: cursor.currentFieldName ?? undefined,
      start: cursor.startIndex,
      end: cursor.endIndex,
    });
    if (/comment$|^line_continuation$/.test(node.type)) return node;
    parent?.parts.push(node);
    if (cursor.nodeIsNamed) parent?.children.push(node);
    return node;
  }

  // A loop, because a long chain of `+` is a tree too deep for recursion.
  const root = read(undefined);
  for (let node = root; ; ) {
    if (cursor.gotoFirstChild()) {
      node = read(node);
      continue;
    }
    while (!cursor.gotoNextSibling()) {
      if (!cursor.gotoParent()) return root;
      node = node.parent ?? root;
    }
    node = read(node.parent);
  }
}

/** Undefined for a language with no parser. Text that is not valid gives nodes of type `ERROR`. */
export async function parse(path: string, text: string): Promise<Node | undefined> {
  const [, grammar, language] = GRAMMARS.find(([ending]) => ending.test(path)) ?? [];
  if (!grammar || !language) return undefined;

  const parser = await memo(parsers, grammar, () => loadParser(grammar));
  const tree = parser.parse(language === 'rust' ? withMacrosAsCalls(text) : text);
  if (!tree) throw new Error(`${path} could not be parsed.`);
  const cursor = tree.walk();
  try {
    return copyOf(cursor, { path, text, language });
  } finally {
    cursor.delete();
    tree.delete();
  }
}
