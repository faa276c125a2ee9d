import { join } from 'node:path';
import { Refusal } from '../../io/errors.ts';
import { isFolder } from '../../io/files.ts';
import type { Host } from '../../io/host.ts';
import { runOpenSpec } from '../../work/openspec/cli.ts';
import { selectWork } from '../../work/select.ts';
import { workRoot } from '../../work/worktree.ts';
import { command, type Outcome } from '../command.ts';

function passThrough(host: Host, ...args: string[]): Outcome {
  const root = workRoot(host);
  if (args[0] !== 'init' && !isFolder(join(root, 'openspec')))
    throw new Refusal('This project has no openspec folder. Run /workflow:openspec:init.');
  const { ok, output } = runOpenSpec(root, host.env, args);
  return { json: { ok, output }, text: output, failed: !ok };
}

export const commands = [
  command({
    name: 'openspec init',
    summary: 'Set up OpenSpec without its own slash commands; safe to run again',
    run: ({ host }) => passThrough(host, 'init', '--tools', 'none'),
  }),
  command({
    name: 'openspec update',
    summary: "Refresh OpenSpec's own files",
    run: ({ host }) => passThrough(host, 'update'),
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
