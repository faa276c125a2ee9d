import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFolder } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { rootsAbove } from '../../work/catalog/roots.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { type OpenSpecResult, runOpenSpec } from '../../work/openspec/cli.ts';
import { rehearseOpenSpec } from '../../work/openspec/rehearsal.ts';
import { command, type Outcome } from '../command.ts';

const INIT = ['init', '--tools', 'none'];
const VALIDATE = ['validate', '--strict', '--no-interactive', '--type=change'];

const cleansUp = {
  force: { help: 'Let OpenSpec remove what an older version of it left' },
} as const;

function rootFor(host: Host, [verb]: string[]): string {
  const nearest = workRoot(host);
  if (verb === 'init') return nearest;
  const root = [nearest, ...rootsAbove(nearest)].find((each) => isFolder(join(each, 'openspec')));
  if (root) return root;
  throw new Refusal('This project has no openspec folder. Run /workflow:openspec:init.');
}

function outcomeOf({ ok, output }: OpenSpecResult): Outcome {
  return { json: { ok, output }, text: output, failed: !ok };
}

const passThrough = (host: Host, ...args: string[]): Outcome =>
  outcomeOf(runOpenSpec(rootFor(host, args), host.env, args));

/** Runs OpenSpec in the package that has the change. */
function onChange(host: Host, id: string | undefined, argsFor: (name: string) => string[]) {
  const { root, name, layout } = selectWork(host, id);
  if (layout !== 'openspec') throw new Refusal(`${name} is no OpenSpec change.`);
  return outcomeOf(runOpenSpec(root, host.env, argsFor(name)));
}

/** With nobody at a terminal, OpenSpec takes consent to its clean-up for granted. */
function unlessDestructive(host: Host, args: string[], force: boolean | undefined): Outcome {
  if (force) return passThrough(host, ...args);
  const { removed, edited } = rehearseOpenSpec(rootFor(host, args), host.env, args);
  // Rewriting its own files is what an update is for.
  const rewritten = args[0] === 'init' ? edited : [];
  if (removed.length + rewritten.length === 0) return passThrough(host, ...args);

  const output = [
    'Nothing was changed. OpenSpec would clean up after an older version of itself:',
    ...removed.map((path) => `  remove ${path}`),
    ...rewritten.map((path) => `  edit   ${path}`),
    `If the user agrees, run \`workflow openspec ${args[0]} --force\`.`,
  ].join('\n');
  return { json: { ok: false, output, removed, edited: rewritten }, text: output, failed: true };
}

export const commands = [
  command({
    name: 'openspec init',
    summary: 'Set up OpenSpec without its own slash commands; safe to run again',
    options: cleansUp,
    run: ({ host, options }) => unlessDestructive(host, INIT, options.force),
  }),
  command({
    name: 'openspec update',
    summary: "Refresh OpenSpec's own files",
    options: cleansUp,
    run: ({ host, options }) => unlessDestructive(host, ['update'], options.force),
  }),
  command({
    name: 'openspec specs',
    summary: 'List the existing specs',
    run: ({ host }) => passThrough(host, 'list', '--specs'),
  }),
  command({
    name: 'openspec new',
    args: '<id>',
    summary: 'Create the folder of a change',
    run: ({ args: [id = ''], host }) => passThrough(host, 'new', 'change', '--', id),
  }),
  command({
    name: 'openspec validate',
    args: '[id]',
    summary: "Run OpenSpec's strict validation on a change",
    run: ({ args: [id], host }) => onChange(host, id, (name) => [...VALIDATE, '--', name]),
  }),
  command({
    name: 'openspec instructions',
    args: '<id> [artifact]',
    summary: "List the artifacts of a change's schema, or show how to write one of them",
    run: ({ args: [id, artifact], host }) =>
      onChange(host, id, (name) =>
        artifact
          ? ['instructions', `--change=${name}`, '--', artifact]
          : ['status', `--change=${name}`],
      ),
  }),
];
