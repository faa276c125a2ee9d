import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import { judge } from '../../guards/git/judge.ts';
import type { GuardSettings } from '../../guards/git/rules.ts';
import { describeFinding } from '../../guards/git/wording.ts';
import { isKnown } from '../../guards/shell/state.ts';
import type { Env } from '../../io/env.ts';
import { UsageError } from '../../io/errors.ts';
import { isFolder } from '../../io/files.ts';
import { type Command, command } from '../command.ts';

const COLOURS = { pass: 'green', ask: 'yellow', deny: 'red' } as const;

function switchedOff({ gitCommitGuard, branchNameValidator }: GuardSettings, env: Env): string[] {
  const { enabled, bypassEnvVar } = gitCommitGuard;
  return [
    ...(enabled ? [] : ['gitCommitGuard is switched off.']),
    ...(env[bypassEnvVar] === 'true' ? [`${bypassEnvVar} is set, so no branch is protected.`] : []),
    ...(branchNameValidator.enabled ? [] : ['branchNameValidator is switched off.']),
  ];
}

const explain = command({
  name: 'explain',
  args: '<command>',
  summary: 'Show what the git guards would decide about a shell command, and why. Nothing is run',
  options: {
    cwd: { value: 'folder', help: 'Judge the command as if typed in this folder' },
    powershell: { help: 'Read the command as PowerShell' },
  },
  async run({ args: [given = ''], options, host, readStdin, paint }) {
    const cwd = resolve(host.cwd, options.cwd ?? '.');
    if (!isFolder(cwd)) throw new UsageError(`${cwd} is not a folder.`);
    const text = given === '-' ? readStdin() : given;
    if (!text.trim())
      throw new UsageError(
        'The command is empty. Pass it in quotes, or pass - and send it on stdin.',
      );
    const { config, problems } = await loadConfig(host);
    const settings = config.workflow.hooks;
    const language = options.powershell ? 'powershell' : 'bash';
    const {
      decision,
      reason: objection,
      findings,
    } = judge({ text, language, cwd, env: host.env }, settings);

    const reason =
      objection ||
      (findings.length ? 'No rule is broken.' : 'Nothing in it is subject to a guard.');
    const notes = [...switchedOff(settings, host.env), ...problems.map(({ message }) => message)];
    const effects = findings.map((finding) => ({
      decision: finding.decision,
      does: finding.does,
      branch: isKnown(finding.branch) ? finding.branch : null,
      description: describeFinding(finding),
    }));
    const steps = new Set(
      effects.map((effect) => `  ${effect.decision.padEnd(4)}  ${effect.description}`),
    );
    return {
      json: { decision, reason, effects, notes },
      text: [`${paint(COLOURS[decision], decision)}: ${reason}`, ...steps, ...notes].join('\n'),
      failed: decision !== 'pass',
    };
  },
});

export const commands: Command[] = [explain];
