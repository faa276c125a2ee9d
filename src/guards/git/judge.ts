import type { Env } from '../../io/env.ts';
import { type FileChange, MAY_DESTROY, watchingFiles } from '../rescue/file-programs.ts';
import { follow } from '../shell/interpreter.ts';
import { LIMITS, Unfollowable } from '../shell/limits.ts';
import { toBash } from '../shell/powershell.ts';
import type { Observer } from '../shell/shell.ts';
import { Disk } from './disk.ts';
import type { Listener } from './git-program.ts';
import { guardedPrograms } from './programs.ts';
import { type Decision, decisionOn, type GuardSettings } from './rules.ts';
import type { Threat } from './threats.ts';
import { explainFinding, type Finding } from './wording.ts';

export interface ShellCommand {
  text: string;
  language: 'bash' | 'powershell';
  cwd: string;
  /** The client's environment. */
  env: Env;
}

export interface Verdict {
  decision: Decision;
  /** Empty for a pass. */
  reason: string;
  /** Everything that the command does to a branch, allowed or not. */
  findings: Finding[];
  /** What it may discard, in order. */
  threats: Threat[];
  /** What commands other than git may remove or overwrite. */
  fileChanges: FileChange[];
}

type Seen = Pick<Verdict, 'findings' | 'threats' | 'fileChanges'>;

const MAX_REASONS = 3;
const BYPASSABLE = ['commits to', 'pushes to', 'moves'];

function observerFor(env: Env, settings: GuardSettings, { findings, threats }: Seen): Observer {
  const { bypassEnvVar } = settings.gitCommitGuard;
  const isBypassed = env[bypassEnvVar] === 'true';

  const effect: Listener['effect'] = (effect, command, state) => {
    const mayBypass = BYPASSABLE.includes(effect.does);
    const decision = mayBypass && isBypassed ? 'pass' : decisionOn(effect, settings);
    const excusesItself =
      mayBypass && decision === 'deny' && state.variables.get(bypassEnvVar) === 'true';
    findings.push({
      ...effect,
      command,
      decision,
      ...(excusesItself && { decision: 'ask', softenedBy: 'bypass' }),
    });
  };

  const fromEach: Observer['fromEach'] = (states, run) => {
    const [only] = states;
    if (only && states.length === 1) return run(only);
    const start = findings.length;
    let alwaysRefused = true;
    const ends = states.flatMap((state) => {
      const before = findings.length;
      const next = run(state);
      alwaysRefused &&= findings.slice(before).some(({ decision }) => decision === 'deny');
      return next;
    });
    for (const finding of alwaysRefused ? [] : findings.slice(start)) {
      if (finding.decision === 'deny')
        Object.assign(finding, { decision: 'ask', softenedBy: 'doubt' });
    }
    return ends;
  };

  const listener: Listener = { effect, threat: (threat) => void threats.push(threat) };
  return { env, fromEach, programFor: guardedPrograms(new Disk(env), listener) };
}

/** Why the command could not be followed to its end, if so. */
function obstacleIn({ text, language, cwd }: ShellCommand, observer: Observer): string | undefined {
  try {
    const isTranslated = language === 'powershell' && text.length <= LIMITS.characters;
    const syntaxError = follow(isTranslated ? toBash(text) : text, cwd, observer);
    return syntaxError && /\b(commit|push)\b/.test(text)
      ? `has a syntax error (${syntaxError})`
      : undefined;
  } catch (error) {
    if (error instanceof Unfollowable) return error.message;
    // The parser recurses, and overflows the stack on some shapes of nesting.
    if (error instanceof RangeError) return 'is nested too deep';
    throw error;
  }
}

/** Decides on a shell command without running any of it. */
export function judge(command: ShellCommand, settings: GuardSettings): Verdict {
  const seen: Seen = { findings: [], threats: [], fileChanges: [] };
  const { gitCommitGuard, branchNameValidator, gitHooksGuard, rescue } = settings;
  const guards = [gitCommitGuard, branchNameValidator, gitHooksGuard, rescue];
  const isOn = guards.some(({ enabled }) => enabled);
  const letters = command.text.replace(/["'\\]/g, '');
  const isAboutGit = /git|workflow/i.test(letters);
  const isAboutFiles = rescue.enabled && MAY_DESTROY.test(letters);
  const observer = watchingFiles(observerFor(command.env, settings, seen), seen.fileChanges);
  const obstacle = isOn && (isAboutGit || isAboutFiles) && obstacleIn(command, observer);
  // Files are saved as far as the line could be followed, and nobody is asked for their sake.
  if (!isAboutGit) return { decision: 'pass', reason: '', ...seen, findings: [], threats: [] };

  for (const decision of ['deny', 'ask'] as const) {
    const worst = seen.findings.filter((finding) => finding.decision === decision);
    const reasons = worst.slice(0, MAX_REASONS).map((one) => explainFinding(one, settings));
    if (reasons.length) return { decision, reason: [...new Set(reasons)].join('\n'), ...seen };
  }
  if (!obstacle) return { decision: 'pass', reason: '', ...seen };
  const reason = `The command ${obstacle}, so the git guards cannot check it. Run the git steps as a simpler command of their own.`;
  return { decision: 'ask', reason, ...seen };
}
