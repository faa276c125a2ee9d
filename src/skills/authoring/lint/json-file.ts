import { basename } from 'node:path';
import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import { messageOf } from '../../../io/errors.ts';
import { isObject, parseOrUndefined } from '../../../io/json.ts';
import { parseJsonc } from '../../../io/jsonc.ts';
import { linesOf } from '../markdown.ts';
import type { Roots } from '../roots.ts';
import { type FileFinding, type Finding, inFile } from './finding.ts';
import { checkHooks, type HookProblem } from './hooks.ts';
import { checkMachinePaths } from './machine-paths.ts';

function locate(file: string, text: string, tree: Node, problem: HookProblem): FileFinding {
  const { path, description, advice, corrected, executable, propose, isKey } = problem;
  const value = findNodeAtLocation(tree, ['hooks', ...path]);
  const node = isKey ? value?.parent?.children?.[0] : value;
  const line = text.slice(0, node?.offset ?? 0).split(/\r\n|\r|\n/).length;
  const found = { file, category: 'hooks', description, advice, line };
  if (executable) return { ...found, fix: { executable } };
  if (!node || corrected === undefined) return { ...found, fix: { propose } };
  return {
    ...found,
    fix: { offset: node.offset, length: node.length, text: JSON.stringify(corrected) },
  };
}

const invalid = (description: string, line: number): Finding => ({
  category: 'json',
  description,
  line,
  fix: { propose: 'Make it one object in plain JSON.' },
});

/** A hooks file, a settings file or a plugin's manifest. */
export function checkJsonFile(file: string, text: string, roots: Roots): FileFinding[] {
  const name = basename(file);
  let value: unknown;
  try {
    value = parseJsonc(text, name);
  } catch (error) {
    return inFile(file, [
      invalid(messageOf(error), Number(/:(\d+):\d+ /.exec(messageOf(error))?.[1] ?? 1)),
    ]);
  }
  const tree = parseTree(text, [], { allowTrailingComma: true });
  if (!isObject(value) || !tree) return inFile(file, [invalid(`${name} is not a JSON object.`, 1)]);

  const findings: Finding[] = [];
  if (parseOrUndefined(text) === undefined) {
    findings.push(
      invalid(
        `${name} has comments or trailing commas, which Claude Code's JSON does not allow.`,
        1,
      ),
    );
  }
  const isSettings = name.startsWith('settings');
  // A manifest may name hook files instead of holding hooks.
  const hasHooks =
    name === 'plugin.json'
      ? isObject(value.hooks)
      : 'hooks' in value || !(isSettings || 'modules' in value);
  if (!hasHooks) return inFile(file, findings);
  const hooksNode = findNodeAtLocation(tree, ['hooks']);
  const inHooks = linesOf(text).filter(
    ({ start, text }) =>
      hooksNode &&
      start + text.length > hooksNode.offset &&
      start < hooksNode.offset + hooksNode.length,
  );
  findings.push(...checkMachinePaths(inHooks, isSettings));
  return [
    ...inFile(file, findings),
    ...[...checkHooks(value.hooks, roots)].map((problem) => locate(file, text, tree, problem)),
  ];
}
