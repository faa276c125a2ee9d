import { basename, join } from 'node:path';
import { findRepository } from '../../../git/repository.ts';
import { stampOf } from '../../../io/files.ts';
import type { Memory } from '../../../io/memory.ts';
import { type Ledger, TURN_TOPIC } from '../ledger.ts';
import { type Mailbox, readEntry, writeEntry } from '../mailbox.ts';

/** Changes with every checkout, reset, merge, pull and stash. */
function gitStampOf(projectDir: string): string {
  const gitDir = findRepository(projectDir)?.gitDir;
  return gitDir
    ? ['HEAD', 'logs/HEAD', 'index'].map((name) => stampOf(join(gitDir, name))).join()
    : '';
}

/**
 * No hook sees what a shell command changes. Within a turn such changes are taken for the
 * conversation's own, unless git or another conversation may have made them: then a new era begins,
 * whose errors start out as old.
 */
export function settleAuthorship(
  ledger: Ledger,
  memory: Memory,
  mailbox: Mailbox,
  projectDir: string,
): void {
  const conversation = basename(memory.folder);
  const file = join(mailbox.folder, 'last-served');
  const wasLast = readEntry<{ conversation: string }>(file)?.conversation === conversation;
  if (!wasLast) writeEntry(file, { conversation });
  const isAlone = mailbox.memberFiles().every((member) => basename(member) === conversation);
  const gitStamp = gitStampOf(projectDir);
  const isUndisturbed = gitStamp === memory.last(TURN_TOPIC);
  if (!isUndisturbed) memory.set(TURN_TOPIC, gitStamp);
  if (!wasLast || !isAlone || !isUndisturbed) ledger.era++;
}
