import { clip, oneLine, shellQuote } from '../../io/text.ts';
import { isKnown, UNKNOWN } from '../shell/state.ts';
import { describeRules, suggestName } from './branch-names.ts';
import type { Effect } from './call.ts';
import { type Decision, decisionOn, type GuardSettings } from './rules.ts';

export interface Finding extends Effect {
  command: string[];
  decision: Decision;
  /** Why a refusal became a question: the command sets the bypass, or only some paths lead here. */
  softenedBy?: 'bypass' | 'doubt';
}

const MAX_SHOWN = 100;
const MAX_NAME_WORDS = 5;

const shown = (text: string): string =>
  clip(oneLine(text.slice(0, 2 * MAX_SHOWN)), MAX_SHOWN).replaceAll(UNKNOWN, '…');
const asTyped = (words: string[]): string =>
  words.map((word) => shellQuote(word.replaceAll(UNKNOWN, '...'))).join(' ');

export const shownCommand = (command: string[]): string => `\`${shown(asTyped(command))}\``;

function deedOf({ does, branch, hint }: Finding): string {
  if (does === 'skips hooks') return `skips the repository's own git hooks (${hint})`;
  if (does === 'merges') return 'merges the pull request';
  if (branch === UNKNOWN) return `${does} a branch that is only known at run time`;
  return `${does} ${shown(branch)}`;
}

/** What a command does, in a line. */
export const describeFinding = (finding: Finding): string =>
  `${shownCommand(finding.command)} ${deedOf(finding)}`;

function betterName(
  { command, branch }: Finding,
  { branchNameValidator: rules }: GuardSettings,
): string {
  const name = suggestName(shown(branch), rules);
  if (!name) return describeRules(rules);
  const at = command.findLastIndex((word) => word.endsWith(branch));
  const word = command[at] ?? '';
  const start = word.slice(0, word.length - branch.length);
  // `git worktree add ../name` takes the name from the folder.
  const isFolder = command.includes('worktree') && !command.some((one) => /^-[bB]/.test(one));
  const corrected = isFolder
    ? command.toSpliced(at, 0, '-b', name)
    : command.with(at, start + name);
  const example = at >= 0 && corrected.every(isKnown) ? `: ${clip(asTyped(corrected), 300)}` : '.';
  return `${describeRules(rules)} Use ${name}${example}`;
}

function safeWay({ does, hint = '' }: Finding, settings: GuardSettings): string {
  const isUsable = hint && isKnown(hint) && decisionOn({ does, branch: hint }, settings) === 'pass';
  if (does === 'pushes to' && isUsable) {
    return `Push your own branch and open a pull request: git push -u origin ${shellQuote(hint)}`;
  }
  const subject = does === 'commits to' ? (hint.slice(0, MAX_SHOWN).split('\n')[0] ?? '') : '';
  const words = subject.split(' ').slice(0, MAX_NAME_WORDS).join(' ');
  const name = suggestName(words, settings.branchNameValidator) ?? '<new-branch>';
  if (does === 'commits to') return `Make a branch first: git switch -c ${name}`;
  const push = does === 'pushes to' ? ` && git push -u origin ${name}` : '';
  return `Put the work on a branch and open a pull request: git switch -c ${name}${push}`;
}

/** The cause and what to do instead, for a finding that does not pass. */
export function explainFinding(finding: Finding, settings: GuardSettings): string {
  const { does, branch, softenedBy } = finding;
  const condition = softenedBy === 'doubt' ? 'Depending on how earlier commands end, ' : '';
  const fact = condition + describeFinding(finding);
  if (does === 'skips hooks')
    return `${fact}, so only the user can approve it. Otherwise let them run, and fix what they report.`;
  if (does === 'merges') return `${fact}, which only the user can approve.`;
  if (does === 'creates')
    return `${fact}, which is not an allowed name. ${betterName(finding, settings)}`;
  if (!isKnown(branch)) {
    return `${fact}, which might be protected. Write out the folder and the branch, or run the earlier steps on their own first.`;
  }
  if (softenedBy === 'bypass') {
    const { bypassEnvVar } = settings.gitCommitGuard;
    return `${fact}, which is protected. ${bypassEnvVar} is set in the command itself, so only the user can approve this.`;
  }
  return `${fact}, which is protected. ${safeWay(finding, settings)}`;
}
