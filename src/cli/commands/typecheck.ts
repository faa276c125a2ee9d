import { loadConfig } from '../../config/load.ts';
import { describe, shownCode, shownPath } from '../../feedback/checkers/diagnostic.ts';
import { count } from '../../io/text.ts';
import { type Command, command } from '../command.ts';

export const commands: Command[] = [
  command({
    name: 'typecheck',
    args: '<files...>',
    summary: "List every type error in the files, by the project's own checkers and settings",
    async run({ args, host, paint }) {
      const { checkOnce } = await import('../../feedback/types/once.ts');
      const { languageServers } = (await loadConfig(host)).config.workflow;
      const { checked, skipped, errors } = await checkOnce(args, host, languageServers ?? {});
      const shown = (file: string) => shownPath(host.cwd, file);
      const found = errors.length > 0 ? count(errors.length, 'type error') : 'No type errors';
      const total = `${found} in ${count(checked.length, 'file')}.`;
      return {
        json: {
          checked: checked.map(shown),
          skipped: skipped.map(({ file, reason }) => ({ file: shown(file), reason })),
          errors: errors.map(({ file, line, column, code, message }) => ({
            file: shown(file),
            line,
            column,
            code: shownCode(code),
            message,
          })),
        },
        text: [
          ...errors.map((error) => describe(host.cwd, error)),
          ...skipped.map(({ file, reason }) =>
            paint('yellow', `Skipped ${shown(file)}: ${reason}.`),
          ),
          paint(errors.length > 0 ? 'red' : 'green', total),
        ].join('\n'),
        failed: errors.length > 0,
      };
    },
  }),
];
