import type { StopEvent } from '../../types/hooks.ts';
import { shownPath } from '../feedback/checkers/diagnostic.ts';
import { hasBackgroundWork, isFirstStop } from '../feedback/turn.ts';
import { openChannel } from '../feedback/types/channel.ts';
import { committedText } from '../feedback/types/committed.ts';
import { currentText, originalOf } from '../feedback/types/originals.ts';
import { isScript } from '../feedback/types/scope.ts';
import { newGaps } from '../feedback/unhandled.ts';
import { switchValue } from '../io/env.ts';
import { isFile, realPath } from '../io/files.ts';
import { editedFiles } from './edited-files.ts';
import type { Job } from './runtime/job.ts';

const MAX_LISTED = 5;

const isTest = (path: string): boolean =>
  /\.(test|spec)\.\w+$|(^|\/)(tests?|__tests__)\//.test(path);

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

    const ts = (await import('../feedback/checkers/typescript/project/typescript.ts')).loadParser(
      host.pluginRoot,
      host.pluginRoot,
    );
    const originals = openChannel(host, event.session_id).memory;
    const lines = files.flatMap((file) => {
      const gaps = newGaps(
        ts,
        file,
        originalOf(originals, file) ?? committedText(file),
        currentText(file),
      );
      const isUnasked = gaps.map(({ essence }, index) => {
        const copy = gaps.slice(0, index).filter((gap) => gap.essence === essence).length;
        return memory.firstTime(`gap ${file} ${essence} ${copy}`);
      });
      return gaps
        .filter((_, index) => isUnasked[index])
        .map(({ line, what }) => `${shown(file)}:${line} ${what}`);
    });
    if (lines.length === 0) return undefined;
    const rest = lines.length > MAX_LISTED ? [`… and ${lines.length - MAX_LISTED} more.`] : [];
    const question =
      'Should these errors be handled here? If a caller handles them, leave the code as it is.';
    return {
      context: ['New code may lose errors:', ...lines.slice(0, MAX_LISTED), ...rest, question].join(
        '\n',
      ),
    };
  },
};
