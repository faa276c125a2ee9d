import type { StopEvent } from '../../types/hooks.ts';
import { editedFiles } from '../client/edits.ts';
import { shownPath } from '../feedback/checkers/diagnostic.ts';
import { hasBackgroundWork, isFirstStop } from '../feedback/turn.ts';
import { openChannel } from '../feedback/types/channel.ts';
import { committedText } from '../feedback/types/committed.ts';
import { currentText, originalOf } from '../feedback/types/originals.ts';
import { isScript } from '../feedback/types/scope.ts';
import { type Gap, newGaps } from '../feedback/unhandled.ts';
import { switchValue } from '../io/env.ts';
import { isFile, realPath } from '../io/files.ts';
import type { Memory } from '../io/memory.ts';
import type { Job } from './runtime/job.ts';

const MAX_LISTED = 5;
const QUESTION =
  'Should these errors be handled here? If a caller handles them, leave the code as it is.';

const isTest = (path: string): boolean =>
  /\.(test|spec)\.\w+$|(^|\/)(tests?|__tests__)\//.test(path);

/** Claude is asked once about each gap. Equal gaps in one file are told apart by their order. */
function takeUnasked(gaps: Gap[], file: string, memory: Memory): Gap[] {
  return gaps.filter(({ essence }, index) => {
    const copy = gaps.slice(0, index).filter((gap) => gap.essence === essence).length;
    return memory.firstTime(`gap ${file} ${essence} ${copy}`);
  });
}

export const remindOfErrorHandling: Job<StopEvent> = {
  name: 'The error-handling reminder',
  enabledBy: 'errorHandlingReminder',
  async run(event, { host, memory }) {
    const skip = host.env.SKIP_ERROR_REMINDER;
    if (skip && switchValue(skip) !== false) return undefined;
    if (hasBackgroundWork(event) || !isFirstStop(event, memory, 'reminder')) return undefined;
    const shown = (file: string) => shownPath(realPath(host.projectDir), file);
    const files = editedFiles(memory)
      .map(realPath)
      .filter((file) => isScript(file) && isFile(file) && !isTest(shown(file)));
    if (files.length === 0) return undefined;

    const { loadParser } = await import('../feedback/checkers/typescript/project/typescript.ts');
    const ts = loadParser(host.pluginRoot, host.pluginRoot);
    const originals = openChannel(host, event.session_id).memory;
    const lines = files.flatMap((file) => {
      const before = originalOf(originals, file) ?? committedText(file);
      const gaps = newGaps(ts, file, before, currentText(file));
      return takeUnasked(gaps, file, memory).map(
        ({ line, what }) => `${shown(file)}:${line} ${what}`,
      );
    });
    if (lines.length === 0) return undefined;
    const rest = lines.length > MAX_LISTED ? [`… and ${lines.length - MAX_LISTED} more.`] : [];
    const listed = [...lines.slice(0, MAX_LISTED), ...rest];
    return { context: ['New code may lose errors:', ...listed, QUESTION].join('\n') };
  },
};
