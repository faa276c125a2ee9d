import type { Host } from '../../../io/host.ts';
import { shellQuote } from '../../../io/text.ts';
import { shownPath } from '../../../skills/authoring/locate.ts';
import {
  PLACEHOLDER,
  scaffoldAgent,
  scaffoldCommand,
  scaffoldSkill,
} from '../../../skills/authoring/scaffold/documents.ts';
import { RECIPES, scaffoldHook } from '../../../skills/authoring/scaffold/hook.ts';
import { SCOPES } from '../../../skills/authoring/scaffold/place.ts';
import { command, type Outcome } from '../../command.ts';

const scope = { choices: SCOPES, help: 'Where it goes (default: project)' } as const;
const description = { value: 'text', help: 'What it does and when to use it' } as const;

function created(host: Host, paths: string[]): Outcome {
  const files = paths.map((path) => shownPath(host, path));
  const next = `Replace each "${PLACEHOLDER}" line, then run: workflow skill lint ${shellQuote(files[0] ?? '')}`;
  return { json: { files }, text: [...files.map((file) => `Created ${file}`), next].join('\n') };
}

export const scaffoldCommands = [
  command({
    name: 'skill new',
    args: '<name>',
    summary: 'Scaffold a skill',
    options: {
      scope,
      description,
      router: { help: 'A SKILL.md that routes to workflows and references' },
    },
    run: ({ args: [name = ''], options, host }) =>
      created(
        host,
        scaffoldSkill(
          host,
          { name, scope: 'project', ...options },
          options.router ? 'router' : 'simple',
        ),
      ),
  }),
  command({
    name: 'command new',
    args: '<name>',
    summary: 'Scaffold a slash command; git:sync puts it in a namespace',
    options: { scope, description: { ...description, help: 'What the menu says of it' } },
    run: ({ args: [name = ''], options, host }) =>
      created(host, scaffoldCommand(host, { name, scope: 'project', ...options })),
  }),
  command({
    name: 'agent new',
    args: '<name>',
    summary: 'Scaffold a subagent',
    options: { scope, description },
    run: ({ args: [name = ''], options, host }) =>
      created(host, scaffoldAgent(host, { name, scope: 'project', ...options })),
  }),
  command({
    name: 'hook new',
    args: '<name>',
    summary: 'Scaffold a hook script and register it',
    options: {
      scope,
      recipe: {
        choices: Object.keys(RECIPES),
        help: 'A working hook to start from (default: blank)',
      },
      event: { value: 'name', help: "When it runs (default: the recipe's event)" },
      matcher: {
        value: 'pattern',
        help: 'Which tools or sources it runs for, such as "Edit|Write"',
      },
    },
    run({ args: [name = ''], options, host }) {
      const files = scaffoldHook(host, { name, scope: 'project', ...options }).map((path) =>
        shownPath(host, path),
      );
      const [script = '', wiring] = files;
      const text = `Created ${script}\nRegistered it in ${wiring}\nTry it: workflow hook test ${shellQuote(script)}`;
      return { json: { files }, text };
    },
  }),
];
