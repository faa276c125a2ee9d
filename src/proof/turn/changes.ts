import { join } from 'node:path';
import { stampOf } from '../../io/files.ts';
import { runProgram } from '../../io/program.ts';
import type { FileChange } from '../syntax/shapes.ts';
import { incomingPaths, movesSince } from './moves.ts';
import { statusOf, type TurnStart, textOnDisk } from './start.ts';

/** The commits between which the turn changed a file. With no `to`, it ends in the worktree. */
interface Span {
  from: string | undefined;
  to?: string;
}

/** The texts of `commit:path` names, from one process. A missing file has none. */
function committedTexts(root: string, names: string[]): Map<string, string> {
  if (names.length === 0) return new Map();
  // Sizes count bytes, and the output comes as text, so a separator marks where each file starts.
  const separator = `workflow-${Math.random().toString(36).slice(2)}`;
  const input = names.map((name) => `${name}\n`).join('');
  const { ok, stdout, stderr } = runProgram('git', ['cat-file', `--batch=${separator}`], {
    cwd: root,
    input,
    timeoutMs: 10_000,
  });
  if (!ok) throw new Error(`git cat-file failed: ${stderr.trim()}`);

  const texts = new Map<string, string>();
  const missing = names.filter((name) => stdout.includes(`${name} missing\n`));
  const found = missing
    .reduce((text, name) => text.replace(`${name} missing\n`, ''), stdout)
    .split(`${separator}\n`);
  for (const [at, name] of names.filter((each) => !missing.includes(each)).entries()) {
    texts.set(name, found[at + 1]?.slice(0, -1) ?? '');
  }
  return texts;
}

function spansOf(start: TurnStart, head: string | undefined, uncommitted: string[]) {
  const moves = movesSince(start, head);
  const spans = new Map<string, Span>();
  const brought = new Set(incomingPaths(start));
  const unfinished = new Set(brought);
  for (const { from, to, isOwn, paths } of moves) {
    for (const path of paths) {
      if (isOwn) spans.set(path, { from: spans.has(path) ? spans.get(path)?.from : from, to });
      else brought.add(path);
    }
  }
  for (const path of uncommitted.filter((each) => !unfinished.has(each))) {
    const earlier = spans.get(path);
    if (!earlier || !brought.has(path)) spans.set(path, { from: earlier ? earlier.from : head });
  }
  for (const path of Object.keys(start.uncommitted)) {
    // The person's edits can no longer be told from what came in, or were put aside to let it in.
    if (brought.has(path)) spans.delete(path);
    else if (!spans.has(path) && brought.size === 0) spans.set(path, { from: head });
  }
  return { spans, brought };
}

const withPlainLineEnds = (text: string): string => text.replaceAll('\r\n', '\n');

/** What the turn itself changed, with any tool, committed or not. */
export function changesSince(start: TurnStart): FileChange[] {
  const { root } = start.repository;
  const status = statusOf(start.repository);
  if (!status) return [];
  const { spans, brought } = spansOf(start, status.head, status.paths);
  const saved = new Map(Object.entries(start.uncommitted));
  const touched = [...spans].filter(
    ([path]) => !path.includes('\n') && saved.get(path)?.stamp !== stampOf(join(root, path)),
  );

  const names = touched.flatMap(([path, { from, to }]) =>
    [!saved.has(path) && from, to, brought.has(path) && start.head].flatMap((commit) =>
      commit ? `${commit}:${path}` : [],
    ),
  );
  const texts = committedTexts(root, [...new Set(names)]);
  return touched.flatMap(([path, { from, to }]) => {
    const textAt = (commit: string | undefined) => texts.get(`${commit}:${path}`) ?? '';
    const before = saved.has(path) ? (saved.get(path)?.text ?? '') : textAt(from);
    const after = to ? textAt(to) : textOnDisk(join(root, path));
    // After `git reset`, a file differs from HEAD though nobody touched it.
    if (after === undefined || (!to && brought.has(path) && after === textAt(start.head)))
      return [];
    const change = { path, before: withPlainLineEnds(before), after: withPlainLineEnds(after) };
    return change.before === change.after ? [] : [change];
  });
}
