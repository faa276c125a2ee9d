import { rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { readFrontMatter } from '../../../client/front-matter.ts';
import { Refusal, UsageError } from '../../../io/errors.ts';
import { isFolder, readText, realPath, relativePath } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { isKebabCase } from '../../../io/text.ts';
import { findSkillFolder } from '../locate.ts';
import { checkNewName, rootOf, type Scope } from '../scaffold/place.ts';
import { CHECKS, type Checked } from './checks.ts';
import {
  currentStep,
  isDue,
  type Result,
  type Status,
  type Step,
  statusAfter,
} from './progress.ts';
import { importResearch, notesAt } from './research.ts';
import { prepareFolder, type Run, readRun, researchFolder, saveRun } from './run-file.ts';

export interface RunOptions {
  scope?: Scope;
  /** An absolute path to copy in, or false when no research is wanted. */
  research?: string | false;
  /** Gives a stopped step a new try. */
  retry?: boolean;
  restart?: boolean;
}

function newRun(host: Host, name: string, scope: Scope = 'project'): Run {
  return {
    version: 1,
    scope,
    folder: relativePath(host.projectDir, join(rootOf(host, scope), 'skills', name)),
    progress: {},
  };
}

/** Starts the run for a skill, or takes up the one that there is. */
export function openRun(
  host: Host,
  name: string,
  { scope, research, retry, restart }: RunOptions,
): Run {
  checkNewName(name, 'skill', true);
  const existing = () => (restart ? undefined : readRun(host, name));
  const found = existing();
  const first = found ?? newRun(host, name, scope);
  checkNewName(name, 'skill', first.scope === 'plugin');
  if (scope && scope !== first.scope)
    throw new Refusal(
      `The run for ${name} has the scope ${first.scope}. Add --restart to change it.`,
    );
  if (research) importResearch(research, researchFolder(host, name));
  return saveRun(host, name, () => {
    const run = existing() ?? first;
    const hasResearch = notesAt(researchFolder(host, name)).length > 0;
    if (
      currentStep(run.progress) === 'research' &&
      (research === false || (hasResearch && (research || !found)))
    ) {
      Object.assign(run.progress, { research: 'skipped' }, !hasResearch && { format: 'skipped' });
    }
    const step = currentStep(run.progress);
    if (retry && step && run.progress[step] === 'stopped') delete run.progress[step];
    return run;
  });
}

/** Returns the folder, if there was one. */
export function removeResearch(host: Host, name: string): string | undefined {
  checkNewName(name, 'skill', true);
  const folder = researchFolder(host, name);
  if (!isFolder(folder)) return undefined;
  rmSync(folder, { recursive: true, force: true });
  return folder;
}

/** The body of the step's slash command, which is the one place where it is written. */
export function instructionsFor(host: Host, step: Step, name: string): string {
  const { body } = readFrontMatter(
    readText(join(host.pluginRoot, 'commands', 'skill', `${step}.md`)) ?? '',
  );
  return body
    .replaceAll('$ARGUMENTS', name)
    .replaceAll('${CLAUDE_PLUGIN_ROOT}', () => host.pluginRoot)
    .trim();
}

export interface StepOutcome extends Checked {
  name: string;
  status: Status;
  /** False when the step ran by itself, outside a run. */
  recorded: boolean;
}

export async function runStep(
  host: Host,
  step: Step,
  subject: string,
  verdict?: Result,
): Promise<StepOutcome> {
  const { check, verdicts } = CHECKS[step];
  if (verdict && !verdicts?.includes(verdict)) {
    throw new UsageError(
      verdicts
        ? `${step} takes only --verdict ${verdicts.join(', ')}.`
        : `${step} is decided in code and takes no --verdict.`,
    );
  }
  const path = resolve(host.cwd, subject).replace(/[\\/]SKILL\.md$/, '');
  const name = basename(path);
  const named = isKebabCase(name) ? readRun(host, name) : undefined;
  const folderOf = (run: Run) => resolve(host.projectDir, run.folder);
  const run =
    named && (subject === name || realPath(path) === realPath(folderOf(named))) ? named : undefined;
  const recorded = run !== undefined && isDue(run.progress, step, name);
  if (step === 'research') {
    checkNewName(name, 'skill', true);
    prepareFolder(host, name);
  }

  const folder = () => (run ? folderOf(run) : findSkillFolder(host, subject));
  const checked = await check({
    host,
    subject,
    verdict,
    folder,
    research: researchFolder(host, name),
  });
  let status = statusAfter(step, undefined, checked.result);
  if (recorded) {
    saveRun(host, name, () => {
      const latest = readRun(host, name) ?? run;
      status = statusAfter(step, latest.progress[step], checked.result);
      return { ...latest, progress: { ...latest.progress, [step]: status } };
    });
  }
  return { ...checked, name, status, recorded };
}
