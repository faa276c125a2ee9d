import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type EventFields, type Playground, pluginRoot } from '../../scripts/playground.ts';
import { columns } from '../../src/cli/help.ts';
import { writeAtomic } from '../../src/io/files.ts';
import { shellQuote } from '../../src/io/text.ts';
import { printAgainst } from './against.ts';
import { type Case, measure } from './measure.ts';
import { projectWith, prose } from './projects.ts';

const SILENT = /^$/;
const PEER = join(pluginRoot, 'tests/node_modules/cc-safety-net/dist/bin/cc-safety-net.js');

const underBun = (...args: string[]): string =>
  [process.execPath, ...args].map(shellQuote).join(' ');

function hook(name: string, ground: Playground, fields: EventFields, expected: RegExp): Case {
  const input = (round: number) =>
    ground.invocation({ ...fields, session_id: `${name.replace(/\W/g, '')}${round}` }).input;
  return { name, ground, command: ground.invocation(fields).command, input, expected };
}

/** Touches what a session start would otherwise have cached. */
const afterChange = (unchanged: Case): Case => ({
  ...unchanged,
  input(round) {
    for (const path of ['.git/HEAD', 'plans/work/tasks.md'])
      utimesSync(join(unchanged.ground.project, path), new Date(), new Date());
    return unchanged.input(round);
  },
});

const prompt = (text: string): EventFields => ({
  hook_event_name: 'UserPromptSubmit',
  prompt: text,
});
const shell = (command: string): EventFields => ({
  hook_event_name: 'PreToolUse',
  tool_name: 'Bash',
  tool_input: { command },
});

function casesFor(usual: Playground, large: Playground, changing: Playground): Case[] {
  const empty = join(usual.home, 'empty.ts');
  writeAtomic(empty, '');
  const edit = {
    tool_name: 'Edit',
    tool_input: {
      file_path: join(usual.project, 'src/app.py'),
      old_string: '1',
      new_string: '2',
    } as object,
  };
  const request = prompt(
    'Add a widget10 that shows the playback rate of the media element, and test it',
  );
  const start = { hook_event_name: 'SessionStart', source: 'startup' };
  const gitCases = [
    hook('git status', usual, shell('git status --short'), SILENT),
    hook('git commit, refused', usual, shell('git add -A && git commit -m "fix: limit"'), /deny/),
  ];
  const commands = (kilobytes: number) =>
    shell(
      `${'echo one two three four five six seven eight nine;\n'.repeat(kilobytes * 20)}git commit -m x`,
    );
  return [
    {
      name: 'Empty Bun script',
      ground: usual,
      command: underBun(empty),
      input: () => '',
      expected: SILENT,
    },
    hook('Prompt', usual, request, /skill-10/),
    hook('Letting workflow status through', usual, shell('workflow status'), /allow/),
    ...gitCases,
    ...gitCases.map((ours) => ({
      ...ours,
      name: `cc-safety-net: ${ours.name.split(',')[0]}`,
      command: underBun(PEER, 'hook', '--claude-code'),
      expected: SILENT,
    })),
    hook('Before an edit of Python', usual, { hook_event_name: 'PreToolUse', ...edit }, SILENT),
    hook('After an edit of Python', usual, { hook_event_name: 'PostToolUse', ...edit }, SILENT),
    hook('Session start, 200 tasks', usual, start, /Next task/),
    afterChange(hook('Session start, after a commit and a tick', changing, start, /Next task/)),
    hook('Session start, 2,000 tasks', large, start, /Next task/),
    hook('Prompt, 600 skills', large, request, /skill-10/),
    ...[10, 100].flatMap((size) => [
      hook(
        `Prompt of ${size} KB`,
        usual,
        prompt(`topic10 ${prose(0, 1500).slice(0, size * 1000)}`),
        /skill-10/,
      ),
      hook(`Command of ${size} KB`, usual, commands(size), /deny/),
    ]),
  ];
}

/** The CLI is started by a shell script, so the empty script is too. */
function statusCases(small: Playground, usual: Playground): Case[] {
  const [empty, launcher] = [join(small.home, 'empty.ts'), join(small.home, 'launcher')];
  writeAtomic(empty, '');
  writeFileSync(launcher, `#!/bin/sh\nexec ${underBun(empty)}\n`, { mode: 0o755 });
  const status = `${shellQuote(join(pluginRoot, 'bin/workflow'))} status`;
  const call = (name: string, ground: Playground, command: string, expected: RegExp): Case => ({
    name,
    ground,
    command,
    expected,
    input: () => '',
  });
  return [
    call('Empty Bun script', small, shellQuote(launcher), SILENT),
    call('workflow status, 3 tasks', small, status, /2\D+3/),
    call('workflow status, 200 tasks', usual, status, /100\D+200/),
  ];
}

/** The first case is the baseline. */
function print(title: string, cases: Case[]): void {
  const results = measure(cases);
  const { median: base = 1, megabytes: baseMemory = 0 } = results[0] ?? {};
  const rows = results.map(({ name, median, megabytes }) => [
    name,
    `${median.toFixed(1)} ms`,
    `${(median / base).toFixed(2)}×`,
    megabytes === undefined ? 'needs GNU time' : `+${(megabytes - baseMemory).toFixed(0)} MB`,
  ]);
  console.log(`${columns([[title, 'Median', 'Ratio', 'Peak memory'], ...rows])}\n`);
}

/** With a checkout, the plugin is compared with that one, and not with an empty script. */
export function benchHooks(checkout?: string): void {
  const [usual, changing] = [projectWith(60, 200), projectWith(60, 200)];
  const [small, large] = [projectWith(60, 3), projectWith(600, 2000)];
  try {
    const [hooks, calls] = [casesFor(usual, large, changing), statusCases(small, usual)];
    const isOurs = ({ name }: Case) => !/^(Empty|cc-safety-net)/.test(name);
    if (checkout) printAgainst(checkout, [...hooks, ...calls].filter(isOurs));
    else {
      print('With 60 skills', hooks);
      print('The CLI', calls);
    }
  } finally {
    for (const ground of [usual, changing, small, large]) ground.remove();
  }
}
