import { chmodSync, statSync } from 'node:fs';
import { rewriteText } from '../../../io/files.ts';
import { applyEdit } from './document.ts';
import { type Edit, type FileFinding, tierOf } from './finding.ts';

/** One fix can bring another finding to light, as when front matter becomes readable. */
const MAX_ROUNDS = 100;

function applyRound(findings: FileFinding[]): FileFinding[] {
  const applied: FileFinding[] = [];
  const edits = new Map<string, Edit[]>();
  for (const finding of findings) {
    const { fix, file } = finding;
    if ('executable' in fix) {
      const { mode } = statSync(fix.executable);
      chmodSync(fix.executable, mode | ((mode & 0o444) >> 2));
      applied.push(finding);
    } else if ('offset' in fix) {
      const others = edits.get(file) ?? [];
      if (
        others.some(
          ({ offset, length }) =>
            offset <= fix.offset + fix.length && fix.offset <= offset + length,
        )
      )
        continue;
      edits.set(file, [...others, fix]);
      applied.push(finding);
    }
  }
  for (const [file, list] of edits) {
    rewriteText(file, (text) => list.sort((a, b) => b.offset - a.offset).reduce(applyEdit, text));
  }
  return applied;
}

/** Applies simple fixes until `check` finds no more, and returns those that it applied. */
export function fixSimple(check: () => FileFinding[]): FileFinding[] {
  const fixed: FileFinding[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const applied = applyRound(check().filter((finding) => tierOf(finding) === 'simple'));
    if (!applied.length) break;
    fixed.push(...applied);
  }
  return fixed;
}
