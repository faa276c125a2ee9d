import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { optionsOf } from '../../src/cli/arguments.ts';
import { commandFor } from '../../src/cli/dispatch.ts';
import { RULES } from '../../src/cli/prompt-free-calls.ts';
import { loadCommands, nouns } from '../../src/cli/registry.ts';
import { readFrontMatter } from '../../src/client/front-matter.ts';
import { SLASH_COMMANDS } from '../../src/config/command-flags.ts';
import { pluginRoot } from '../support/sandbox.ts';

const markdownIn = (folder) =>
  readdirSync(join(pluginRoot, folder), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);
const read = (path) => readFileSync(join(pluginRoot, path), 'utf8');
const exists = (path) => existsSync(join(pluginRoot, path));

const commands = markdownIn('commands');
const skills = markdownIn('skills').filter((path) => /^skills\/[^/]+\/SKILL\.md$/.test(path));
const everything = [
  ...commands,
  ...markdownIn('skills'),
  ...markdownIn('agents'),
  ...markdownIn('docs'),
  'README.md',
  'SECURITY.md',
];
const cli = await loadCommands();

/** Calls in code spans and at the start of a line of code, without their quoted text. */
const callsIn = (text) =>
  [...text.matchAll(/`workflow ([^`]+)`|^\s*(?:\$ )?workflow (?!is )([a-z].*)/gm)].flatMap(
    (match) =>
      (match[1] ?? match[2])
        .replace(/'[^']*'|"[^"]*"| #.*/g, '')
        .split('; workflow ')
        .map((call) => call.trim().split(/\s+/)),
  );

function faultsOfCall([noun, verb, ...rest]) {
  if (/^(--|<|…)/.test(noun)) return [];
  const command = commandFor([noun, verb, ...rest], cli);
  if (!command)
    return nouns.includes(noun) && (!verb || /^(--help|<|…)/.test(verb))
      ? []
      : [`workflow ${noun} ${verb}`];
  if (
    noun === 'guide' &&
    /^\w/.test(verb ?? '') &&
    !exists(`skills/planning/references/${verb}.md`)
  )
    return [`guide ${verb}`];
  const flags = [verb, ...rest].flatMap((word) => /^\[?--([\w-]+)/.exec(word ?? '')?.[1] ?? []);
  return flags
    .filter((flag) => !(flag in optionsOf(command)))
    .map((flag) => `workflow ${command.name} --${flag}`);
}

test('the check for calls can fail', () => {
  expect(
    callsIn('`workflow task finish` `workflow list --nope`\nworkflow guide none').flatMap(
      faultsOfCall,
    ),
  ).toHaveLength(3);
});

test.each(everything)(
  '%s names only calls, flags, commands, agents and files that exist',
  (path) => {
    const text = read(path);
    const named = [...text.matchAll(/(\/?)\bworkflow:([a-z][\w:-]*\w)(?![\w:<-])/g)].filter(
      ([, slash, name]) => {
        const places = [
          `commands/${name.replaceAll(':', '/')}.md`,
          `skills/${name}/SKILL.md`,
          ...(slash ? [] : [`agents/${name}.md`]),
        ];
        return !places.some(exists);
      },
    );
    const prose = readFrontMatter(text).body.replace(/^(\s*)(`{3,})[\s\S]*?^\1\2|`[^`\n]+`/gm, '');
    const files = [
      ...[...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) =>
        join(dirname(path), link),
      ),
      ...(path.startsWith('commands/')
        ? [...text.matchAll(/\$\{CLAUDE_PLUGIN_ROOT\}\/([\w/.-]*\w)/g)].map(([, file]) => file)
        : []),
    ];
    expect([
      ...callsIn(text).flatMap(faultsOfCall),
      ...named.map(([name]) => name),
      ...files.filter((file) => !exists(file)),
    ]).toEqual([]);
  },
);

test.each(Object.entries(SLASH_COMMANDS))(
  '/workflow:%s names each flag that is checked, and hints at no other',
  (name, { flags }) => {
    const text = read(`commands/${name.replace(':', '/')}.md`);
    const guides = [...text.matchAll(/!`workflow guide (\w+)`/g)].map(([, topic]) =>
      read(`skills/planning/references/${topic}.md`),
    );
    const { data } = readFrontMatter(text);
    expect(
      Object.keys(flags).filter((flag) => ![text, ...guides].join().includes(`--${flag}`)),
    ).toEqual([]);
    expect(Object.keys(flags)).toEqual(
      expect.arrayContaining(
        [...data['argument-hint'].matchAll(/--([\w-]+)/g)].map(([, flag]) => flag),
      ),
    );
  },
);

describe.each(commands)('%s', (path) => {
  const { data, body } = readFrontMatter(read(path));
  const approved = [...String(data['allowed-tools']).matchAll(/Bash\(workflow ([^*:)]+)/g)].map(
    ([, call]) => call.trim(),
  );

  test('costs no context, and pre-approves its inline calls but nothing that runs project commands', () => {
    expect(data['disable-model-invocation']).toBe(true);
    for (const [, call] of body.matchAll(/!`workflow ([^`]+)`/g))
      expect(
        approved.some((prefix) => call.startsWith(prefix)),
        call,
      ).toBe(true);
    const runsProjectCode = [
      'task done',
      'task start',
      'verify',
      'commit create',
      'publish create',
      'archive',
      'openspec',
      'typecheck',
      'hook test',
    ];
    expect(
      approved.filter((prefix) =>
        runsProjectCode.some((call) => call.startsWith(prefix) || prefix.startsWith(call)),
      ),
    ).toEqual([]);
  });

  test('leaves calls that read or write a work to the hook, which limits them', () => {
    const isHarmless = (call) => /^(guide|constitution|list --no-openspec)$/.test(call);
    const limited = approved.filter((call) =>
      Object.keys(RULES).some((name) => name.startsWith(call) || call.startsWith(name)),
    );
    expect(limited.filter((call) => !isHarmless(call))).toEqual([]);
  });
});

test('every flag in a hint is checked', () => {
  const hinted = commands.filter((path) =>
    /--\w/.test(readFrontMatter(read(path)).data['argument-hint'] ?? ''),
  );
  expect(Object.keys(SLASH_COMMANDS)).toEqual(
    expect.arrayContaining(hinted.map((path) => path.slice(9, -3).replace('/', ':'))),
  );
});

test('no command or skill is over 8 KB', () => {
  expect([...commands, ...skills].filter((path) => Buffer.byteLength(read(path)) > 8000)).toEqual(
    [],
  );
});
