import { resolve } from 'node:path';
import type { SlashArguments } from '../config/command-arguments.ts';
import { Refusal } from '../io/errors.ts';
import type { Host } from '../io/host.ts';
import { tasksOf } from '../work/catalog/contents.ts';
import type { Work } from '../work/catalog/layouts.ts';
import { selectWork } from '../work/catalog/select.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { runFor } from '../work/driver/begin.ts';
import { noteImplementing, noteRequest, setUnattended } from '../work/driver/conversation.ts';
import { type Flags, isOn } from '../work/driver/flags.ts';
import { previewStep } from '../work/driver/preview.ts';
import { needsOpenSpec } from '../work/openspec/ask.ts';
import type { Answer, JobContext } from './runtime/job.ts';

/** Undefined where the request is a description, which is the model's to size. */
function workMeant(host: Host, { text, flags }: SlashArguments): Work | undefined {
  if (needsOpenSpec(workRoot(host))) return undefined;
  try {
    const named = flags.get('input') ?? text.join(' ').replace(/^@/, '');
    const work = selectWork(host, named || undefined);
    return tasksOf(work).tasks.length > 0 ? work : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps a command's flags for `workflow next`, and shows its plan, which spares the model a call. */
export function takeRequest(
  command: string,
  given: SlashArguments,
  { host, config, memory }: JobContext,
): Answer {
  const flags: Flags = Object.fromEntries(given.flags);
  if (flags.output) flags.output = resolve(host.cwd, flags.output);
  const work = workMeant(host, given);
  const continues = command === 'continue' || command === 'go' || isOn(flags, 'resume');
  // A file without tasks is only the source of a plan that is yet to be written.
  const { input, ...others } = flags;
  const request = { flags: others, continues, work: work?.tasksFile };
  try {
    const run = work && runFor(work, request);
    const preview = work && run && previewStep(work, run, config, memory);
    noteRequest(memory, request);
    if (work) noteImplementing(memory, work);
    setUnattended(memory, isOn(run?.flags ?? flags, 'auto') && !isOn(flags, 'dry-run'));
    return { context: preview && ['Preview:', ...preview.lines].join('\n') };
  } catch (error) {
    if (error instanceof Refusal) return { block: `/workflow:${command}: ${error.message}` };
    throw error;
  }
}
