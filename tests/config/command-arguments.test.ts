import { expect, test } from 'vitest';
import { readSlashArguments } from '../../src/config/command-arguments.ts';
import { SLASH_COMMANDS } from '../../src/config/command-flags.ts';
import { holds, soupOf } from '../support/seeded.ts';

const read = (command, input) => readSlashArguments(SLASH_COMMANDS[command], input);

test.each([
  ['brainstorm', "don't let the user's well-known -- or - dashes break it --quick"],
  ['brainstorm', 'make git push --force ask first'],
  ['implement', 'add a --verbose flag --quiet'],
  ['implement', 'support "--dryrun" and `--verbos`'],
  ['implement', 'login --auto --only-phase 2 --commit-strategy=per-task'],
  ['commit', `--message "fix: it's --amnd" --amend`],
  ['plan', '--output "my plans/a.md"'],
])('/%s %s passes', (command, input) => expect(read(command, input).problems).toEqual([]));

test.each([
  ['plan', 'x --output a.md --no-file', '--output and --no-file contradict'],
  ['implement', '--no-parallel --parallel-limit=2', 'contradict'],
  ['implement', 'the login page --dryrun', 'Did you mean --dry-run?'],
  ['research', '--ouptut a.md', 'Did you mean --output?'],
  ['status', 'login --everything', 'The flags are --verify'],
  ['implement', '--only-phase two', '--only-phase takes a number from 1 (was "two")'],
  ['implement', '--commit-strategy often', 'per-task, per-phase or single'],
  ['publish', '--base --ready', '--base takes a branch'],
])('/%s %s is explained', (command, input, problem) =>
  expect(read(command, input).problems.join(' ')).toContain(problem),
);

test('text without a flag always passes, and none of it is lost', () => {
  holds(
    soupOf(' ', "'", '"', '`', ' - ', 'auto', '\n').filter((text) => !text.includes('--')),
    (text) => {
      const { problems, text: words } = read('implement', text);
      expect([problems, words.join('').replace(/\s/g, '')]).toEqual([[], text.replace(/\s/g, '')]);
    },
  );
});
