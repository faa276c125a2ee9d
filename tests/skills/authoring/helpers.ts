import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '../../../src/skills/authoring/lint/lint.ts';
import { clientBinary } from '../../support/client.ts';
import { sandbox } from '../../support/sandbox.ts';

export const GOOD =
  'description: Deploys the service to staging. Use when asked to ship or roll back.';
export const SKILL = '.claude/skills/deploy/SKILL.md';

export const markdown = (head, body = 'Run the deploy.\n') => `---\n${head}\n---\n${body}`;
export const skill = (extra = '', body = undefined) =>
  markdown(`name: deploy\n${GOOD}${extra && `\n${extra}`}`, body);

/** A sandbox whose PATH has no `claude`, whatever the machine has installed. */
export function workshop(files = {}, options = { branch: false }) {
  const box = sandbox(files, options);
  const bin = join(box.base, 'bin');
  mkdirSync(bin);
  symlinkSync(process.execPath, join(bin, 'node'));
  for (const tool of [
    'sh',
    'bash',
    'git',
    'cat',
    'dirname',
    'readlink',
    'sleep',
    'mkdir',
    'sed',
    'head',
    'touch',
  ]) {
    symlinkSync(
      ['/usr/bin', '/bin'].map((folder) => join(folder, tool)).find(box.exists),
      join(bin, tool),
    );
  }
  box.env.PATH = bin;
  return {
    ...box,
    /** Puts the project's own client on PATH. */
    installClient: () => symlinkSync(clientBinary, join(bin, 'claude')),
    lint: (path = '.', { fix = false } = {}) => lint(box.host(), box.path(path), fix),
  };
}

/** Each issue as `<tier or advice> <category>:<line>`. */
export const summary = ({ issues }) =>
  issues.map(
    ({ advice, tier, category, line }) => `${advice ? 'advice' : tier} ${category}:${line}`,
  );

export const commandHook = (event, command, group = {}, hook = {}) => ({
  hooks: { [event]: [{ ...group, hooks: [{ type: 'command', command, ...hook }] }] },
});
