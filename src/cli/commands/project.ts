import { join } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import { UsageError } from '../../io/errors.ts';
import { isFile, isFolder, namesIn, readText, relativePath } from '../../io/files.ts';
import { detectProject } from '../../proof/detect/detect.ts';
import { projectRoot, workRoot } from '../../work/catalog/worktree.ts';
import { command } from '../command.ts';

/** Past this, the files are only named, since commands paste this output into every conversation that they start. */
const MAX_CONSTITUTION = 12_000;

const textFilesIn = (folder: string, depth: number): string[] =>
  namesIn(folder)
    .map((name) => join(folder, name))
    .flatMap((path) => {
      if (isFolder(path)) return depth > 0 ? textFilesIn(path, depth - 1) : [];
      return isFile(path) && /\.(mdx?|txt)$/i.test(path) ? path : [];
    });

export const commands = [
  command({
    name: 'detect',
    summary: "Find the project's test, lint and type-check commands",
    run({ host }) {
      const detection = detectProject(workRoot(host));
      const lines = (['test', 'lint', 'typecheck'] as const).map((layer) => {
        const found = detection.stacks.flatMap((stack) => stack[layer] ?? []);
        return `${layer}: ${found.map((line) => `\`${line}\``).join(', ') || 'none found'}`;
      });
      return {
        json: detection,
        text: [...lines, ...detection.extras.map((name) => `has ${name}`)].join('\n'),
      };
    },
  }),
  command({
    name: 'constitution',
    summary: "Print the project's rules from .constitution/, or nothing when there are none",
    options: { verbose: { help: 'Say so when there are none' } },
    run({ host, options }) {
      const root = projectRoot(host);
      const files = textFilesIn(join(root, '.constitution'), 3).map((file) => ({
        path: relativePath(root, file),
        text: readText(file)?.trim(),
      }));
      if (files.length === 0 && options.verbose)
        return { json: { files }, text: 'This project has no rules in .constitution/.' };
      const whole = files
        .map(({ path, text }) => `Project rules, from ${path}:\n${text}`)
        .join('\n\n');
      const named = `Project rules are in ${files.map(({ path }) => path).join(', ')}. Read those that bear on the task.`;
      return { json: { files }, text: whole.length > MAX_CONSTITUTION ? named : whole };
    },
  }),
  command({
    name: 'guide',
    args: '<topic>',
    summary: "Print one of the planning skill's templates or procedures",
    async run({ args: [topic], host }) {
      const folder = join(host.pluginRoot, 'skills', 'planning', 'references');
      const topics = namesIn(folder).map((name) => name.replace(/\.md$/, ''));
      if (!topics.includes(topic ?? ''))
        throw new UsageError(`The topics are ${topics.join(', ')}.`);
      const guide = readText(join(folder, `${topic}.md`))?.trim() ?? '';
      const model =
        topic === 'review' && (await loadConfig(host)).config.workflow.agents.reviewerModel;
      const text = model ? `${guide}\n\nStart the reviewer with the model ${model}.` : guide;
      return { json: { topic, text }, text };
    },
  }),
];
