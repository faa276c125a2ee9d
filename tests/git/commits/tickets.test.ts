import { expect, test } from 'vitest';
import { ticketsIn } from '../../../src/git/commits/tickets.ts';
import { sandbox } from '../../support/sandbox.ts';
import { holds, soupOf } from '../../support/seeded.ts';

const found = (text) =>
  ticketsIn(text)
    .map(({ kind, ref }) => `${kind} ${ref}`)
    .join(', ');

test.each([
  ['fix EC-1234, then (#12) and EC-1234.', 'jira EC-1234, issue #12'],
  ['feat/PROJ-7-add-login', 'jira PROJ-7'],
  ['see owner/my.repo#12', 'issue owner/my.repo#12'],
  ['https://git.example.com/o/r/pull/3/files#r9.', 'pr o/r#3'],
  ['<https://git.example.com/o/r/issues/4>', 'issue o/r#4'],
  ['https://jira.example.com/browse/EC-1', 'jira EC-1'],
  ['UTF-8 SHA-256 ISO-8601 CVE-2024-1234 GPL-3.0 AC-1 EC-2 R-1', ''],
  ['color: #333; &#12; a#1 #1a2b3c https://example.com/page#12', ''],
])('%s names %j', (text, tickets) => expect(found(text)).toBe(tickets));

test('a ticket is found whatever stands around it', () => {
  const noise = soupOf('#', '-', 'UTF', '/', 'http://', '1', ' ');
  holds(
    noise,
    noise,
    (before, after) => void expect(found(`${before} TEAM-42 ${after}`)).toContain('jira TEAM-42'),
  );
});

test('the CLI finds tickets in its arguments or on stdin', async () => {
  const box = sandbox({}, { branch: false });
  expect((await box.cli(['ticket', 'find', 'see EC-1234'])).stdout).toBe('jira EC-1234\n');
  expect((await box.cli(['ticket', 'find'], { input: "it's #12" })).stdout).toBe('issue #12\n');
});
