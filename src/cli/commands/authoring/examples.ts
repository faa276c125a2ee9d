import { UsageError } from '../../../io/errors.ts';
import { count } from '../../../io/text.ts';
import { readLessons } from '../../../skills/activation/examples/input.ts';
import { readLibrary } from '../../../skills/activation/examples/library.ts';
import { examplesNeeded } from '../../../skills/activation/examples/needed.ts';
import { EXAMPLE_SCOPES } from '../../../skills/activation/examples/store.ts';
import { shownPath } from '../../../skills/authoring/locate.ts';
import { teach } from '../../../skills/authoring/teach.ts';
import { command } from '../../command.ts';

const needed = command({
  name: 'skill examples needed',
  summary: 'List the skills that have no examples, or whose description has changed since',
  options: { limit: { value: 'number', help: 'List only the first so many' } },
  async run({ host, options: { limit }, progress }) {
    if (limit !== undefined && !/^[1-9]\d*$/.test(limit))
      throw new UsageError(`--limit must be a whole number above 0, not "${limit}".`);
    const all = await examplesNeeded(host);
    const skills = all.slice(0, Number(limit ?? all.length));
    const { problems } = readLibrary(host);

    for (const { message } of problems) progress(message);
    if (all.length) progress(`Examples are needed for ${count(all.length, 'skill')}.`);
    const lines = skills.map((skill) => JSON.stringify(skill));
    return {
      json: { skills, total: all.length },
      text: lines.join('\n') || 'No skill needs examples.',
      failed: problems.length > 0,
    };
  },
});

const set = command({
  name: 'skill examples set',
  summary: 'Save what people say for each skill: {"name", "examples", "not"} lines from stdin',
  options: {
    scope: {
      choices: EXAMPLE_SCOPES,
      help: "Where to keep them (default: project for the project's skills, else personal)",
    },
  },
  run({ host, options, readStdin }) {
    const lines = readLessons(readStdin());
    if (!lines.length)
      throw new UsageError('Send one line for each skill on stdin: {"name": …, "examples": […]}');
    const { saved, problems } = teach(host, lines, options.scope);

    const files = [...new Set(saved.map(({ file }) => file))];
    const savedIn = (file: string) => {
      const { length } = saved.filter((entry) => entry.file === file);
      return `Saved examples for ${count(length, 'skill')} in ${shownPath(host, file)}.`;
    };
    const report = [
      ...files.map(savedIn),
      ...problems.map(({ line, message }) => `Not saved, line ${line}: ${message}`),
    ];
    return { json: { saved, problems }, text: report.join('\n'), failed: problems.length > 0 };
  },
});

export const exampleCommands = [needed, set];
