import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFolder } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { runOpenSpec } from '../../work/openspec/cli.ts';
import { rehearseOpenSpec } from '../../work/openspec/rehearsal.ts';
import { selectWork } from '../../work/select.ts';
import { workRoot } from '../../work/worktree.ts';
import { command, type Outcome } from '../command.ts';

const INIT = ['init', '--tools', 'none'];

const cleansUp = {
  force: { help: 'Let OpenSpec remove what an older version of it left' },
} as const;

function rootFor(host: Host, [verb]: string[]): string {
  const root = workRoot(host);
  if (verb !== 'init' && !isFolder(join(root, 'openspec')))
    throw new Refusal('This project has no openspec folder. Run /workflow:openspec:init.');
  return root;
}

function passThrough(host: Host, ...args: string[]): Outcome {
  const { ok, output } = runOpenSpec(rootFor(host, args), host.env, args);
  return { json: { ok, output }, text: output, failed: !ok };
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
    run: ({ args: [id], host }) =>
      passThrough(
        host,
        'validate',
        '--strict',
        '--no-interactive',
        '--type=change',
        '--',
        selectWork(host, id).name,
      ),
  }),
];
