import { basename, dirname } from 'node:path';
import type { Host } from '../../../io/host.ts';
import { findClient } from '../claude-cli.ts';
import { shownPath } from '../locate.ts';
import { checkTarget } from './check.ts';
import { manifestsIn, validateWithClient } from './client-validator.ts';
import { type FileFinding, type Tier, tierOf } from './finding.ts';
import { fixSimple } from './fix.ts';
import { targetsOf } from './targets.ts';

export interface Issue {
  tier: Tier;
  category: string;
  description: string;
  file: string;
  line: number;
  auto_fixable: boolean;
  advice: boolean;
  /** What to do about a medium or complex issue. */
  fix?: string;
}

export interface LintReport {
  status: 'pass' | 'fail';
  issues: Issue[];
  fixed: Issue[];
  /** How many skills, commands, agents and JSON files were checked. */
  checked: number;
  /** Checks that could not be made. */
  notes: string[];
}

function issueOf(host: Host, finding: FileFinding): Issue {
  const { category, description, file, line, advice = false, fix } = finding;
  const tier = tierOf(finding);
  const words = 'propose' in fix ? fix.propose : 'redesign' in fix ? fix.redesign : undefined;
  return {
    tier,
    category,
    description,
    file: shownPath(host, file),
    line,
    auto_fixable: !words,
    advice,
    fix: words,
  };
}

/** Lints an absolute path. With `fix`, simple issues are mended first. */
export async function lint(host: Host, path: string, fix: boolean): Promise<LintReport> {
  const targets = targetsOf(path);
  const fixed = fix
    ? targets.flatMap((target) => fixSimple(() => checkTarget(target, host.claudeDir)))
    : [];
  const findings = targets.flatMap((target) => checkTarget(target, host.claudeDir));

  const notes: string[] = [];
  const manifests = basename(dirname(path)) === '.claude-plugin' ? [path] : manifestsIn(path);
  const client = findClient(host.env);
  if (client) {
    for (const manifest of manifests)
      findings.push(...(await validateWithClient(client, host.env, manifest, findings)));
  } else if (manifests.length) {
    notes.push(
      "No claude is on PATH, so the manifest's fields were not checked by claude plugin validate.",
    );
  }

  const issues = findings
    .map((finding) => issueOf(host, finding))
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  return {
    status: issues.every(({ advice }) => advice) ? 'pass' : 'fail',
    issues,
    fixed: fixed.map((finding) => issueOf(host, finding)),
    checked: targets.length,
    notes,
  };
}
