import { basename, resolve } from 'node:path';
import { UsageError } from '../../../io/errors.ts';
import { realPath } from '../../../io/files.ts';
import type { Host } from '../../../io/host.ts';
import { isKebabCase } from '../../../io/text.ts';
import { findSkillFolder } from '../locate.ts';
import { CHECKS } from './checks.ts';
import { checkRunName } from './factory.ts';
import {
  type Checked,
  isDue,
  type Result,
  type Status,
  type Step,
  statusAfter,
} from './progress.ts';
import { notesAt } from './research.ts';
import {
  type FactoryState,
  prepareFolder,
  readState,
  researchFolder,
  saveState,
} from './state-file.ts';

export interface StepOutcome extends Checked {
  name: string;
  status: Status;
  /** False when the step ran by itself, outside a run. */
  recorded: boolean;
}

function checkVerdict(step: Step, verdict: Result | undefined): void {
  const { verdicts } = CHECKS[step];
  if (!verdict || verdicts?.includes(verdict)) return;
  if (!verdicts) throw new UsageError(`${step} is checked automatically and takes no --verdict.`);
  throw new UsageError(`${step} takes only --verdict ${verdicts.join(', ')}.`);
}

const folderOf = (host: Host, run: FactoryState): string => resolve(host.projectDir, run.folder);

/** `subject` is a name or a path. A path to another skill of the same name has no run. */
function runOf(host: Host, subject: string): { name: string; run?: FactoryState } {
  const path = resolve(host.cwd, subject).replace(/[\\/]SKILL\.md$/, '');
  const name = basename(path);
  const run = isKebabCase(name) ? readState(host, name) : undefined;
  if (!run) return { name };
  const isItsSkill = subject === name || realPath(path) === realPath(folderOf(host, run));
  return isItsSkill ? { name, run } : { name };
}

function record(host: Host, name: string, run: FactoryState, step: Step, checked: Checked): Status {
  let status = statusAfter(run.progress[step], checked.result);
  saveState(host, name, () => {
    // A check can take long, and the run may have moved on meanwhile.
    const latest = readState(host, name) ?? run;
    status = statusAfter(latest.progress[step], checked.result);
    const progress = { ...latest.progress, [step]: status };
    // With no notes to clean, a call for the next step would only move the run on.
    if (step === 'research' && status === 'skipped' && !notesAt(researchFolder(host, name)).length)
      progress.format = 'skipped';
    return { ...latest, progress, remarks: { ...latest.remarks, [step]: checked.remark } };
  });
  return status;
}

/** Checks one step for a skill and, when it is that step's turn in the skill's run, records it. */
export async function runStep(
  host: Host,
  step: Step,
  subject: string,
  verdict?: Result,
): Promise<StepOutcome> {
  checkVerdict(step, verdict);
  const { name, run } = runOf(host, subject);
  const recorded = run !== undefined && isDue(run.progress, step, name);
  if (step === 'research') {
    checkRunName(name);
    prepareFolder(host, name);
  }

  const checked = await CHECKS[step].check({
    host,
    subject,
    verdict,
    research: researchFolder(host, name),
    folder: () => (run ? folderOf(host, run) : findSkillFolder(host, subject)),
  });
  const status = recorded
    ? record(host, name, run, step, checked)
    : statusAfter(undefined, checked.result);
  return { ...checked, name, status, recorded };
}
