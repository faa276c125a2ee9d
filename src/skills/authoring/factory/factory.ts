import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readFrontMatter } from '../../../client/front-matter.ts';
import { Refusal } from '../../../io/errors.ts';
import { isFolder, readText, relativePath } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { checkNewName, rootOf, type Scope } from '../scaffold/place.ts';
import { currentStep, type Progress, type Step } from './progress.ts';
import { importResearch, notesAt } from './research.ts';
import { type FactoryState, readState, researchFolder, saveState, VERSION } from './state-file.ts';

export interface RunOptions {
  scope?: Scope;
  /** An absolute path to copy in, or false when no research is wanted. */
  research?: string | false;
  /** Gives a stopped step a new try. */
  retry?: boolean;
  restart?: boolean;
}

/** A name becomes part of a path, so it is checked before anything is read or written. */
export const checkRunName = (name: string): void => checkNewName(name, 'skill', true);

function newRun(host: Host, name: string, scope: Scope = 'project'): FactoryState {
  checkNewName(name, 'skill', scope === 'plugin');
  const folder = join(rootOf(host, scope), 'skills', name);
  return { version: VERSION, scope, folder: relativePath(host.projectDir, folder), progress: {} };
}

/** Notes that are there already still get formatted. */
function skipResearch(progress: Progress, hasNotes: boolean): void {
  if (currentStep(progress) !== 'research') return;
  progress.research = 'skipped';
  if (!hasNotes) progress.format = 'skipped';
}

function retryStoppedStep(progress: Progress): void {
  const step = currentStep(progress);
  if (step && progress[step] === 'stopped') delete progress[step];
}

/** Starts the run for a skill, or takes up the one that there is. */
export function openRun(host: Host, name: string, options: RunOptions): FactoryState {
  const { scope, research, retry, restart } = options;
  checkRunName(name);
  const readEarlier = () => (restart ? undefined : readState(host, name));
  const earlier = readEarlier();
  if (earlier && scope && scope !== earlier.scope) {
    throw new Refusal(
      `The run for ${name} has the scope ${earlier.scope}. Add --restart to change it.`,
    );
  }
  const opened = earlier ?? newRun(host, name, scope);

  const notes = researchFolder(host, name);
  if (research) importResearch(research, notes);
  const hasNotes = notesAt(notes).length > 0;
  // Notes that appear during a run are the research step's own work, so that step is still to do.
  const broughtNotes = hasNotes && (Boolean(research) || !earlier);

  return saveState(host, name, () => {
    // Read again under the lock, in case a step was recorded meanwhile.
    const run = readEarlier() ?? opened;
    if (research === false || broughtNotes) skipResearch(run.progress, hasNotes);
    if (retry) retryStoppedStep(run.progress);
    return run;
  });
}

/** Returns the folder, if there was one. */
export function removeResearch(host: Host, name: string): string | undefined {
  checkRunName(name);
  const folder = researchFolder(host, name);
  if (!isFolder(folder)) return undefined;
  rmSync(folder, { recursive: true, force: true });
  return folder;
}

/** The body of the step's slash command, which is the one place where it is written. */
export function instructionsFor(host: Host, step: Step, name: string): string {
  const command = readText(join(host.pluginRoot, 'commands', 'skill', `${step}.md`)) ?? '';
  return readFrontMatter(command)
    .body.replaceAll('$ARGUMENTS', name)
    .replaceAll('${CLAUDE_PLUGIN_ROOT}', () => host.pluginRoot)
    .trim();
}
