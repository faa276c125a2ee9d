import { basename } from 'node:path';
import { type Change, isAdded, isTestPart, type Part } from '../change.ts';
import { hasTestName, isCode } from '../roles/conventions.ts';
import { runsScript, scriptsOf } from '../roles/route.ts';
import { onlyAddsTests } from '../syntax/written-tests.ts';
import type { Inquiry } from './inquiry.ts';

/** These reach beyond their own file: they switch other tests off, or run in their place. */
const AFFECTS_OTHERS = /\.only\b|\bf(it|describe)\(|\bfunc (TestMain|init)\(/g;

const stemOf = (path: string): string => basename(path).replace(/\..*/, '');

function affectsOthers(part: Part): boolean {
  const { before = '', after = '' } = part.texts?.() ?? {};
  const times = (text: string) => text.match(AFFECTS_OTHERS)?.length ?? 0;
  return times(after) > times(before);
}

/** The check calls a package script, and there was none before. */
function isFirstScript(check: string, part: Part): boolean {
  const texts = part.path.endsWith('package.json') ? part.texts?.() : undefined;
  const calls = (text = '') => Object.keys(scriptsOf(text)).some((name) => runsScript(check, name));
  return !calls(texts?.before) && calls(texts?.after);
}

/** What the check cannot run without, so that the old tests get it too. */
export const isNeededByCheck = (change: Change, check: string, part: Part): boolean =>
  (isAdded(part) && change.roles.mentioned.has(part.path)) || isFirstScript(check, part);

/** A new file lets no old test off, unless the runner loads it unasked. */
function isHarmlessNewFile({ parts }: Change, part: Part): boolean {
  if (affectsOthers(part)) return false;
  if (!isCode(part.path) || hasTestName(part.path) || !part.texts) return true;
  if (part.path.includes('__mocks__/')) return false;
  const isImported = (other: Part) =>
    other !== part && isTestPart(other) && other.texts?.().after.includes(stemOf(part.path));
  return parts.some(isImported) || /\b(test|it|describe)\(|#\[test\]/.test(part.texts().after);
}

/** The changes to tests and their settings that could let an old test off. */
export async function suspectsIn(change: Change, check: string): Promise<Part[]> {
  const suspects: Part[] = [];
  for (const part of change.parts.filter(isTestPart)) {
    if (isNeededByCheck(change, check, part)) continue;
    const isHarmless =
      part.role === 'test' &&
      (isAdded(part)
        ? isHarmlessNewFile(change, part)
        : part.texts && !affectsOthers(part) && (await onlyAddsTests(part.texts())));
    if (!isHarmless) suspects.push(part);
  }
  return suspects;
}

/** The test files on which these parts bear. Undefined when that may be any. */
export function testFilesBehind({ rows, sources }: Inquiry, parts: Part[]): string[] | undefined {
  if (rows.some(({ file }) => !file)) return undefined;
  const known = new Set([...rows.flatMap(({ file }) => file ?? []), ...sources.files]);
  const files = new Set<string>();
  for (const part of parts) {
    const snapshotOf = part.path.replace(/(__snapshots__\/)?([^/]+)\.snap(shot)?$/, '$2');
    const isTestFile = known.has(snapshotOf) || (hasTestName(part.path) && isCode(part.path));
    if (part.role === 'setup' || !isTestFile || affectsOthers(part)) return undefined;
    files.add(snapshotOf);
  }
  return [...files].sort();
}
