import { basename, join, resolve } from 'node:path';
import { isFolder } from '../../../io/files.ts';
import { count } from '../../../io/text.ts';
import { readPrompts } from '../../../skills/activation/examples/trigger-prompts.ts';
import { skillBudget } from '../../../skills/authoring/budget.ts';
import { lint } from '../../../skills/authoring/lint/lint.ts';
import { describeLint } from '../../../skills/authoring/lint/report.ts';
import { findPath, findSkillFolder, shownPath } from '../../../skills/authoring/locate.ts';
import { packSkill } from '../../../skills/authoring/pack.ts';
import {
  describeTriggerTest,
  testTriggers,
} from '../../../skills/authoring/trials/trigger-test.ts';
import { command } from '../../command.ts';
import { columns } from '../../help.ts';

const lintCommand = command({
  name: 'skill lint',
  args: '<path>',
  summary: 'Check a skill, command, agent, hooks file or whole plugin, by path or name',
  options: { fix: { help: 'Fix the simple issues' } },
  async run({ args: [subject = ''], options, host }) {
    const report = await lint(host, findPath(host, subject), options.fix ?? false);
    return { json: report, text: describeLint(report), failed: report.status === 'fail' };
  },
});

const test = command({
  name: 'skill test',
  args: '<skill>',
  summary: "Try a skill's trigger prompts against everything installed",
  options: {
    should: {
      value: 'prompt',
      repeatable: true,
      help: 'A prompt that should trigger it, in place of its own',
    },
    'should-not': { value: 'prompt', repeatable: true, help: 'A prompt that should not' },
    prompts: {
      value: 'file',
      help: "A file of prompts (default: the skill's evals/triggers.json)",
    },
  },
  async run({
    args: [subject = ''],
    options: { should = [], 'should-not': shouldNot = [], prompts },
    host,
  }) {
    const filed = prompts ? readPrompts(resolve(host.cwd, prompts)) : { should: [], shouldNot: [] };
    const given = {
      should: [...filed.should, ...should],
      shouldNot: [...filed.shouldNot, ...shouldNot],
    };
    const isGiven = prompts || should.length || shouldNot.length;
    const result = await testTriggers(
      host,
      findSkillFolder(host, subject),
      isGiven ? given : undefined,
    );
    return { json: result, text: describeTriggerTest(result), failed: result.status === 'fail' };
  },
});

const budget = command({
  name: 'skill budget',
  summary: 'Show what each installed skill costs in every conversation',
  run({ host }) {
    const { skills, total } = skillBudget(host);
    const listed = skills.filter(({ bytes }) => bytes > 0);
    const rows = listed.map(({ name, bytes, tokens, bodyBytes, truncated }) =>
      [
        name,
        bytes,
        tokens,
        bodyBytes,
        truncated ? 'Claude Code cuts its description short' : '',
      ].map(String),
    );
    const text = [
      columns([['Skill', 'Bytes', 'Tokens', 'Bytes when used', ''], ...rows]),
      `Every conversation pays up to ${total.bytes} bytes, about ${total.tokens} tokens, for ${count(listed.length, 'skill')}.`,
      `${skills.length - listed.length} more cost nothing until the user invokes them or their paths come up.`,
    ];
    return { json: { skills, total }, text: text.join('\n') };
  },
});

const pack = command({
  name: 'skill pack',
  args: '<skill>',
  summary: 'Zip a skill that passes the linter, for sharing',
  options: {
    out: { value: 'path', help: 'The zip, or a folder for it (default: <name>.zip here)' },
  },
  async run({ args: [subject = ''], options, host }) {
    const folder = findSkillFolder(host, subject);
    const report = await lint(host, folder, false);
    if (report.status === 'fail')
      return { json: report, text: `${describeLint(report)}\nNothing was packed.`, failed: true };
    const out = resolve(host.cwd, options.out ?? '.');
    const archive =
      isFolder(out) || !/\.(zip|skill)$/i.test(out) ? join(out, `${basename(folder)}.zip`) : out;
    const packed = packSkill(folder, archive);
    const text = [
      ...packed.leftOut.map((path) => `Left out ${path}: it is not a file of the skill's own.`),
      `Packed ${count(packed.files.length, 'file')} into ${shownPath(host, archive)} (${packed.bytes} bytes).`,
    ];
    return { json: { status: 'pass', archive, ...packed }, text: text.join('\n') };
  },
});

export const skillCommands = [lintCommand, test, budget, pack];
