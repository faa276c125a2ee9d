import { resolve } from 'node:path';
import { UsageError } from '../../../io/errors.ts';
import { readText } from '../../../io/files.ts';
import { isObject, type JsonObject } from '../../../io/json.ts';
import { parseJsonc } from '../../../io/jsonc.ts';
import { clip } from '../../../io/text.ts';
import { checkEventName } from '../../../skills/authoring/hooks/sample-event.ts';
import { testHooks } from '../../../skills/authoring/hooks/test-hooks.ts';
import type { TriedHook } from '../../../skills/authoring/hooks/try-hook.ts';
import { wholeNumber } from '../../arguments.ts';
import { command } from '../../command.ts';

function fieldsFrom(input: string | undefined, cwd: string): JsonObject | undefined {
  if (input === undefined) return undefined;
  const fields = parseJsonc(
    /^\s*\{/.test(input) ? input : (readText(resolve(cwd, input)) ?? ''),
    '--input',
  );
  if (!isObject(fields))
    throw new UsageError('--input must be a JSON object, or a file that holds one.');
  return fields;
}

function describe({ event, command, exitCode, effects, model, user, problems }: TriedHook): string {
  const labelled = (label: string, texts: string[]) =>
    texts.map((text) => `  ${label}${clip(text, 1000).replaceAll('\n', '\n    ')}`);
  return [
    `${event.hook_event_name}${event.tool_name ? ` (${event.tool_name})` : ''}: ${command}`,
    ...labelled('', [exitCode === null ? 'No exit code.' : `Exit code ${exitCode}.`, ...effects]),
    ...labelled('The model sees: ', model),
    ...labelled('The user sees: ', user),
    ...labelled('Problem: ', problems),
  ].join('\n');
}

export const hookTest = command({
  name: 'hook test',
  args: '[hook]',
  summary:
    'Run a script, command, hooks file or plugin on a sample event, and say what Claude Code would do',
  options: {
    event: { value: 'name', help: 'The event (default: those that the hook is registered for)' },
    tool: { value: 'name', help: 'The tool, for tool events' },
    command: { value: 'text', help: 'The shell command in the event; it is not run' },
    file: { value: 'path', help: 'The file in the event' },
    prompt: { value: 'text', help: 'The prompt in the event' },
    input: { value: 'json', help: 'Fields to lay over the sample event, or a file of them' },
    timeout: { value: 'seconds', help: "How long to wait (default: the hook's own, or 60)" },
  },
  run({ args: [target], options, host }) {
    const fields = fieldsFrom(options.input, host.cwd);
    const event = options.event ?? fields?.hook_event_name;
    const { trials, skipped } = testHooks(host, target, {
      ...options,
      fields,
      event: typeof event === 'string' ? checkEventName(event) : undefined,
      timeout: wholeNumber('--timeout', options.timeout),
    });
    const failed = !trials.length || trials.some(({ problems }) => problems.length);
    const text = [...trials.map(describe), ...skipped].join('\n');
    return { json: { status: failed ? 'fail' : 'pass', trials, skipped }, text, failed };
  },
});
