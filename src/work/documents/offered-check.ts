import { codeSpansIn, type Line } from './markdown.ts';

interface PlannedCommand {
  command: string;
  expects?: 'pass' | 'fail';
}

const RUN = /^\s*(?:[-*+] )?\**(?:run|运行|執行|执行|実行)\**(?: [^:`]{1,40})?[:：]\**(.*)/i;
/** Such as "- [ ] Run `npm test` and see it pass". */
const RUN_IN_SENTENCE = /\b[Rr]un:? (`[^`]+ [^`]+`.*)/;
const EXPECTED = /(?:^\W*|[`.] +\**)(?:expect(?:ed)?\b|预期|預期|期望|期待)(.*)/i;
const SHELL = /^(bash|sh|shell|zsh|console)?$/;
/** Commands that a plan runs for their effect, or that never end. */
const NOT_CHECKS = [
  'git (add|commit|push|pull|fetch|merge|rebase|cherry-pick|tag)',
  'git (checkout|switch|reset|restore|stash|clean|worktree|mv|rm)',
  '(npm|pnpm|yarn|bun|pip|uv) (run )?(i|install|add|dev|start|publish)',
  'rm|mkdir',
];
const NO_CHECK = new RegExp(String.raw`(^|&& )(${NOT_CHECKS.join('|')})(\s|$)`);

/** "FAIL, as it cannot pass yet" is a failure; "PASS, no errors" and "0 failures" are not. */
function outcomeOf(expected: string): PlannedCommand['expects'] {
  const [first = ''] = /\b(?:pass|no\b|0 |zero)|fail|error|\bred\b|失败|失敗/i.exec(expected) ?? [];
  const isFailure = first !== '' && !/^(pass|no|0|zero)/i.test(first);
  return isFailure ? 'fail' : 'pass';
}

/** The code block that starts at this line, as one command. */
function commandInBlock(lines: Line[], start: number): string | undefined {
  const first = lines[start];
  if (!first) return undefined;
  const isOver = first.fenced
    ? ({ text }: Line) => /^\s*(```|~~~)/.test(text)
    : ({ text }: Line) => !/^( {4}|\t)\s*[^\s*+-]/.test(text);
  const rest = lines.slice(first.fenced ? start + 1 : start);
  const end = rest.findIndex(isOver);
  const script = (end < 0 ? rest : rest.slice(0, end))
    .map(({ text }) => text.trim().replace(/^\$ |(^|\s+)#( .*)?$/g, ''))
    .filter(Boolean)
    .join('\n')
    .replace(/\s*\\\n/g, ' ');
  // A here-document, a loop or a quotation over several lines cannot be put on one.
  const spansLines = /<<|(\b(do|then)|[{(|&]|[= ]["'])\n/.test(script);
  return spansLines ? undefined : script.replaceAll('\n', ' && ');
}

const opensShellBlock = (lines: Line[], at: number): boolean =>
  Boolean(lines[at]?.fenced && !lines[at - 1]?.fenced) &&
  SHELL.test(lines[at]?.text.replace(/^[\s`~]+/, '').trim() ?? '');

function commandAt(lines: Line[], at: number): string | undefined {
  const { text } = lines[at] as Line;
  const rest = (RUN.exec(text) ?? RUN_IN_SENTENCE.exec(text))?.[1]?.trim();
  if (rest === undefined) return undefined;
  if (rest === '') return commandInBlock(lines, at + 1);
  // Without code marks, only what looks typed is a command; a sentence is not.
  return codeSpansIn(rest)[0] ?? (/^[a-z.].*[^.]$/.test(rest) ? rest : undefined);
}

function runsIn(body: Line[]): PlannedCommand[] {
  const lines = body.filter(({ text }) => text.trim());
  const runs: PlannedCommand[] = [];
  /** A shell block with no "Run:" is a run only if the plan says what to expect of it. */
  let unannounced: string | undefined;
  for (const [at, { text, fenced }] of lines.entries()) {
    if (opensShellBlock(lines, at)) unannounced = commandInBlock(lines, at);
    if (fenced) continue;
    const expected = EXPECTED.exec(text)?.[1];
    const command = commandAt(lines, at) ?? (expected === undefined ? undefined : unannounced);
    const last = runs.at(-1);
    const isSameRun = last?.command === command && !last?.expects;
    if (command && !isSameRun) runs.push({ command });
    const run = runs.at(-1);
    if (run && expected !== undefined) run.expects ??= outcomeOf(expected);
    unannounced = undefined;
  }
  return runs.filter(({ command }) => !NO_CHECK.test(command));
}

/**
 * The best of a task's "Run:" lines: one that must fail before the work shows most about the work.
 */
export function offeredCheckIn(body: Line[]): string | undefined {
  const runs = runsIn(body);
  const failing = runs.filter(({ expects }) => expects === 'fail');
  const others = runs.filter(({ expects }) => expects !== 'fail');
  const turnsGreen = others.find((run) => failing.some(({ command }) => command === run.command));
  const passing = others.find(({ expects }) => expects === 'pass');
  return (turnsGreen ?? passing ?? failing[0] ?? others.at(-1))?.command;
}
