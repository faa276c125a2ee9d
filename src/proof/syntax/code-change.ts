import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { namesIn } from '../../io/files.ts';
import { hasTestName, isCode } from '../roles/conventions.ts';
import { applied, type Dialect, type Edit, type NamedFunction } from './code/dialect.ts';
import { isGenerated } from './code/generated.ts';
import { go } from './code/go.ts';
import { java } from './code/java.ts';
import { javascript } from './code/javascript.ts';
import { python } from './code/python.ts';
import { rust } from './code/rust.ts';
import { flipsIn } from './flips.ts';
import { parse } from './parse.ts';
import type { ChangedFunction, CodeChange, FileChange, Mutant, Rewrite } from './shapes.ts';
import { plain } from './tokens.ts';
import { isFunction, type Language, type Node } from './tree.ts';

const DIALECTS: Record<Language, Dialect> = { javascript, python, go, rust, java };

interface ParsedChange {
  dialect: Dialect;
  before: Node;
  after: Node;
  old: NamedFunction[];
  now: NamedFunction[];
}

const OWNER =
  /^(class|class_declaration|class_definition|\w+_class_declaration|(enum|record|interface)_declaration|(impl|trait|mod)_item)$/;

/** Tells a method from one of the same name in another class. */
function identityOf({ node, name }: NamedFunction): string {
  const owners = node.ancestors().filter((above) => OWNER.test(above.type));
  const receiver = node.field('receiver')?.find('type_identifier')[0];
  const names = owners.map((owner) => owner.field('name') ?? owner.field('type'));
  return [receiver, ...names].map((part) => part?.text ?? '').join('.') + name;
}

/** What it does, whether it is written as a declaration or an arrow, in public or in private. */
function codeOf(node: Node): string {
  const parameters = node.field('parameters') ?? node.field('parameter');
  return [node.part('async')?.text, plain(parameters), plain(node.field('body'))].join('\n');
}

const keyOf = (fn: NamedFunction): string => `${identityOf(fn)}\n${codeOf(fn.node)}`;

async function parseChange({ path, before, after }: FileChange): Promise<ParsedChange | undefined> {
  const [oldRoot, root] = [await parse(path, before), await parse(path, after)];
  if (!oldRoot || !root) return undefined;
  const dialect = DIALECTS[root.file.language];
  return {
    dialect,
    before: oldRoot,
    after: root,
    old: dialect.functionsIn(oldRoot),
    now: dialect.functionsIn(root),
  };
}

function changedIn(files: ParsedChange[]): Map<Node, ChangedFunction> {
  // A function that left one file and arrived in another unchanged has only moved.
  const departed = new Set(
    files.flatMap(({ old, now }) => {
      const staying = new Set(now.map(identityOf));
      return old.filter((fn) => !staying.has(identityOf(fn))).map(keyOf);
    }),
  );
  const changed = new Map<Node, ChangedFunction>();
  for (const { before, old, now } of files) {
    const [identities, keys] = [new Set(old.map(identityOf)), new Set(old.map(keyOf))];
    // A function that has become a factory shows inner functions that were there all along.
    const inner = before
      .all()
      .filter((node) => isFunction(node) && node.ancestors().some(isFunction));
    for (const fn of now) {
      const { node, name } = fn;
      const [key, isNew] = [keyOf(fn), !identities.has(identityOf(fn))];
      if (keys.has(key) || (isNew && departed.has(key))) continue;
      if (
        isNew &&
        node.ancestors().some(isFunction) &&
        inner.some(({ text }) => text === node.text)
      )
        continue;
      changed.set(node, {
        path: node.file.path,
        name,
        line: node.line,
        endLine: node.endLine,
        isNew,
      });
    }
  }
  return changed;
}

function rewrite(
  files: ParsedChange[],
  editsFor: (node: Node, dialect: Dialect) => Edit[],
  fileEdits: 'forStandIns' | 'forProbes',
): Rewrite {
  const texts: Rewrite = new Map();
  for (const { dialect, after, now } of files) {
    const edits = now.flatMap(({ node }) => editsFor(node, dialect));
    if (edits.length === 0) continue;
    const { path, text } = after.file;
    texts.set(path, applied(text, [...edits, ...(dialect[fileEdits]?.(after) ?? [])]));
  }
  return texts;
}

function standInsFor(files: ParsedChange[], isEmptied: (node: Node) => boolean): Rewrite[] {
  const withTruth = (truth: boolean) =>
    rewrite(
      files,
      (node, dialect) => (isEmptied(node) ? dialect.standIn(node, truth) : []),
      'forStandIns',
    );
  const [first, second] = [withTruth(true), withTruth(false)];
  if (first.size === 0) return [];
  return [...first].every(([path, text]) => second.get(path) === text) ? [first] : [first, second];
}

function mutantsOf(files: ParsedChange[], node: Node, fn: ChangedFunction): Mutant[] {
  const file = files.find(({ after }) => after.file === node.file);
  const linesOf = (text = '') => text.split('\n').map((line) => line.trim());
  const [old, now] = [new Set(linesOf(file?.before.file.text)), linesOf(node.file.text)];
  const flips = flipsIn(node).filter(({ line }) => fn.isNew || !old.has(now[line - 1] ?? ''));
  const emptied = {
    line: fn.line,
    description: `${fn.name} returns a fixed value`,
    isEmptied: true,
    rewrites: standInsFor(files, (other) => other === node),
  };
  const flipped = flips.map(({ line, description, edits }) => ({
    line,
    description,
    isEmptied: false,
    rewrites: [rewrite(files, (other) => (other === node ? edits : []), 'forStandIns')],
  }));
  const usable = [emptied, ...flipped].filter(({ rewrites }) => rewrites.length > 0);
  return usable.map((mutant) => ({ ...mutant, function: fn }));
}

export async function readCodeChange(changes: FileChange[]): Promise<CodeChange> {
  const files: ParsedChange[] = [];
  const unparsed: string[] = [];
  for (const change of changes) {
    const { path, before, after } = change;
    if (before === after || hasTestName(path) || isGenerated(path, after || before)) continue;
    const parsed = await parseChange(change);
    if (parsed) files.push(parsed);
    else if (isCode(path) || /\.(vue|svelte|astro)$/.test(path)) unparsed.push(path);
  }

  const changed = changedIn(files);
  const nodes = [...changed.keys()];
  const nodeOf = (fn: ChangedFunction) => nodes.find((node) => changed.get(node) === fn) as Node;
  const markOf = (folder: string, node: Node) => join(resolve(folder), String(nodes.indexOf(node)));
  const probeOf = (folder: string, node: Node) =>
    changed.has(node) ? DIALECTS[node.file.language].probe(node, markOf(folder, node)) : [];

  return {
    functions: [...changed.values()],
    newValues: files.flatMap(({ dialect, before, after }) => {
      const old = new Set(dialect.valuesIn(before));
      return dialect.valuesIn(after).filter((name) => !old.has(name));
    }),
    unparsed,
    standIns: (scope) => standInsFor(files, (node) => scope === 'all' || changed.has(node)),
    withProbes(folder) {
      mkdirSync(folder, { recursive: true });
      return rewrite(files, (node) => probeOf(folder, node), 'forProbes');
    },
    notEntered: (folder) =>
      [...changed]
        .filter(([node]) => probeOf(folder, node).length > 0 && !existsSync(markOf(folder, node)))
        .map(([, fn]) => fn),
    testsEntering(folder, fn) {
      const mark = markOf(folder, nodeOf(fn));
      if (!existsSync(mark)) return probeOf(folder, nodeOf(fn)).length > 0 ? [] : undefined;
      const tests = namesIn(mark).map(decodeURIComponent);
      return tests.length > 0 ? tests : undefined;
    },
    mutantsOf: (fn) => mutantsOf(files, nodeOf(fn), fn),
  };
}
