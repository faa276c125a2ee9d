import { basename, join } from 'node:path';
import { readFrontMatter } from '../../../client/front-matter.ts';
import { messageOf, Refusal } from '../../../io/errors.ts';
import { readDecoded } from '../../../io/files.ts';
import { RULES_FILE } from '../../activation/rules/files.ts';
import { type Roots, rootsOf } from '../roots.ts';
import { checkBody } from './body.ts';
import { checkDescription } from './description.ts';
import { applyEdit, type Document, documentOf, lineOf } from './document.ts';
import { checkEncoding } from './encoding.ts';
import { type FileFinding, type Finding, inFile } from './finding.ts';
import { checkHooks } from './hooks.ts';
import { checkJsonFile } from './json-file.ts';
import { checkKeys } from './keys.ts';
import { checkOwnLinks } from './links.ts';
import { checkMachinePaths } from './machine-paths.ts';
import { checkName } from './name.ts';
import { checkReferences } from './references.ts';
import { checkSyntax } from './syntax.ts';
import type { Target } from './targets.ts';
import { checkTools } from './tools.ts';
import { checkRuleFile, checkTriggers } from './triggers.ts';

function* checkOwnHooks(document: Document): Generator<Finding> {
  if (!document.data.hooks) return;
  // A relative script may be meant from the skill's folder or from the project, so only the
  // plugin's are looked up.
  const roots = { plugin: document.roots.plugin };
  for (const { description, advice, propose, executable } of checkHooks(
    document.data.hooks,
    roots,
  )) {
    const fix = executable ? { executable } : { propose };
    yield { category: 'hooks', line: lineOf(document, 'hooks'), description, advice, fix };
  }
}

/** In odd YAML, such as a quote that spans lines, an edit to one line could spoil the block. */
function withSafeFix(document: Document, finding: Finding): Finding {
  const { fix, line } = finding;
  const isRisky = 'offset' in fix && line <= document.head.length && !document.error;
  if (!isRisky || !readFrontMatter(applyEdit(document.text, fix)).error) return finding;
  return {
    ...finding,
    fix: { propose: `Write ${fix.text.trim()}, and check the quotes around it.` },
  };
}

function* checkDocument(document: Document): Generator<Finding> {
  const syntax = checkSyntax(document);
  yield* syntax;
  // Unreadable front matter would make every key look missing.
  const isRead =
    document.present &&
    !document.error &&
    syntax.every(({ advice, fix }) => advice || 'offset' in fix);
  for (const check of isRead
    ? [checkKeys, checkName, checkDescription, checkTools, checkTriggers, checkOwnHooks]
    : []) {
    yield* check(document);
  }
  yield* checkBody(document);
  yield* checkOwnLinks(document);
  yield* checkMachinePaths([...document.head, ...document.bodyLines], false);
}

const structure = (file: string, description: string, propose: string): FileFinding[] => [
  { file, category: 'structure', line: 1, description, fix: { propose } },
];

function check({ kind, file }: Target, roots: Roots): FileFinding[] {
  const name = basename(file);
  if (kind === 'missing') {
    return structure(
      file,
      `${name} holds no SKILL.md, commands, agents or hooks.`,
      'Add SKILL.md, or lint another path.',
    );
  }
  if (kind === 'misnamed')
    return structure(file, `Claude Code looks for SKILL.md, not ${name}.`, 'Rename it.');
  if (kind === 'misplaced') {
    return structure(
      file,
      `Claude Code does not look for ${name} in .claude-plugin.`,
      "Move it to the plugin's root.",
    );
  }
  if (kind === 'stray') {
    return structure(
      file,
      'Claude Code does not load a skill from here.',
      'Move it to .claude/skills/<name>/SKILL.md.',
    );
  }
  if (name === RULES_FILE) return inFile(file, checkRuleFile(file));
  const decoded = readDecoded(file);
  if (!decoded)
    return structure(file, `${name} is a link to nothing.`, 'Remove the link or restore its file.');
  const encoding = inFile(file, checkEncoding(decoded, name));
  if (kind === 'json') return [...encoding, ...checkJsonFile(file, decoded.text, roots)];
  const document = documentOf(kind, file, decoded.text, roots);
  const findings = [...checkDocument(document)].map((finding) => withSafeFix(document, finding));
  return [
    ...encoding,
    ...inFile(file, findings),
    ...(kind === 'skill' ? checkReferences(document) : []),
  ];
}

/** A file that cannot be read is a finding, so that the others are still checked. */
export function checkTarget(target: Target, claudeDir: string): FileFinding[] {
  const roots = rootsOf(target.file);
  const isPersonal = roots.project !== undefined && join(roots.project, '.claude') === claudeDir;
  try {
    return check(target, isPersonal ? { home: roots.project } : roots);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return structure(
      target.file,
      messageOf(error),
      'Make it a readable text file of an ordinary size.',
    );
  }
}
