import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { approvalCall } from '../../../src/work/permission/approvals.ts';
import { literalCalls } from '../../../src/work/permission/literal-calls.ts';
import { sandbox } from '../../support/sandbox.ts';

test.each([
  ['workflow status', [['status']]],
  ["workflow log 'it'\\''s $HOME; `x`'", [['log', "it's $HOME; `x`"]]],
  [
    'workflow log "a \\"b\\"" && workflow list;\nworkflow status\n',
    [['log', 'a "b"'], ['list'], ['status']],
  ],
  ["workflow checkpoint <<'EOF'\nNext: $(date)\nEOF\nworkflow list", [['checkpoint'], ['list']]],
])('%j is literal', (line, calls) => expect(literalCalls(line)).toEqual(calls));

test.each([
  'workflow status | cat',
  'workflow status || workflow list',
  'workflow status & workflow list',
  'workflow status && touch x',
  'workflow status\ntouch x',
  'workflow status &&',
  'workflow status > x',
  'workflow status 2>&1',
  'workflow log < /etc/passwd',
  'workflow log $(touch x)',
  'workflow log "$(touch x)"',
  'workflow log "`touch x`"',
  'workflow log <(touch x)',
  'workflow log $HOME',
  "workflow log $'a'",
  'workflow status ~',
  'workflow status *',
  'workflow status {a,b}',
  'workflow status =ls',
  'workflow status # x',
  'workflow status \\\n x',
  'workflow log <<EOF\n$(touch x)\nEOF',
  "workflow log <<'EOF' && touch x\nEOF",
  "workflow log <<'EOF'\nEOF\ntouch x\nEOF",
  "workflow log <<'EOF'\nnever ends",
  "workflow log 'a\u202Eb'",
  ...['\u{E0041}', '\u2060', '\u00AD', '\uFE0F', '\u3164', '\u2028', '\u00A0', '\uE000'].map(
    (unseen) => `workflow log 'a${unseen}b'`,
  ),
  'workflow status\rtouch x',
  'PATH=. workflow status',
  'env workflow status',
  'command workflow status',
  './workflow status',
  'workflows status',
  'workflow() { :; }',
  'cd .. && workflow status',
  '(workflow status)',
  '',
])('%j is not', (line) => expect(literalCalls(line)).toBeUndefined());

/** What real bash runs, with nothing on PATH and every other command recorded too. */
function runInBash(line, cwd) {
  const record = (name) => `${name}() { printf '%s\\0' ${name} "$@" $'\\1'; }`;
  const script = `PATH=/nowhere\n${record('workflow')}\n${record('command_not_found_handle')}\n${line}`;
  const { stdout, stderr } = spawnSync('/bin/bash', ['--norc', '-c', script], {
    cwd,
    encoding: 'utf8',
    env: {},
  });
  const calls = stdout.split('\u0001\0').slice(0, -1);
  return { calls: calls.map((call) => call.split('\0').slice(0, -1)), stderr };
}

test('whatever is taken for literal calls is exactly what bash runs', () => {
  const box = sandbox({ file: '' }, { branch: false });
  const syntax = [
    ...' \t\n;&|<>()$`\\\'"!#*?~{}[]=,',
    '&&',
    '$x',
    '\\"',
    "\\'",
    "<<'E'\n",
    '\nE\n',
    'E',
  ];
  const piece = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.constantFrom(
        ' a',
        ' é',
        '-b',
        ' --c=d',
        '; workflow',
        ' && workflow',
        '\nworkflow',
      ),
    },
    fc.constantFrom(...syntax),
    fc
      .tuple(fc.constantFrom("'", '"'), fc.array(fc.constantFrom(...syntax, 'a'), { maxLength: 3 }))
      .map(([quote, inner]) => ` ${quote}${inner.join('')}${quote}`),
  );
  const lines = fc
    .sample(fc.array(piece, { maxLength: 8 }), { seed: 1, numRuns: 1500 })
    .map((pieces) => `workflow${pieces.join('')}`);
  const accepted = [...new Set(lines)].filter(literalCalls);
  expect(accepted.length).toBeGreaterThan(200);
  for (const line of accepted) {
    const calls = literalCalls(line).map((words) => ['workflow', ...words]);
    expect(runInBash(line, box.project), line).toEqual({ calls, stderr: '' });
  }
});

test('the approval that we print reads back as the same commands', () => {
  const command = fc.string({ minLength: 1 }).filter((text) => !text.startsWith('-'));
  fc.assert(
    fc.property(fc.array(command), (commands) => {
      expect(literalCalls(approvalCall({ commands }))).toEqual([['approve', ...commands]]);
    }),
    { seed: 1 },
  );
});
