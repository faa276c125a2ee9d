import { join } from 'node:path';
import { type } from 'arktype';
import type { Env } from '../../../io/env.ts';
import { isFile, realPath } from '../../../io/files.ts';
import { parseOrUndefined } from '../../../io/json.ts';
import { runProgram } from '../../../io/program.ts';
import { clip, oneLine } from '../../../io/text.ts';
import { withCleanHome } from '../claude-cli.ts';
import type { FileFinding } from './finding.ts';

const messages = type({ 'path?': 'string | null', message: 'string' }).array();
const entry = type({ file: 'string', type: 'string', errors: messages, warnings: messages });
const Report = type({ 'manifest?': entry.or('null'), 'contents?': entry.array() });

/**
 * What the linter has to check by itself as well, for files outside plugins and machines without
 * the client.
 */
const ALREADY_CHECKED = /unknown hook (event|type)|without quotes/i;

export const manifestsIn = (folder: string): string[] =>
  ['plugin.json', 'marketplace.json']
    .map((name) => join(folder, '.claude-plugin', name))
    .filter(isFile);

const finding = (file: string, text: string, advice: boolean): FileFinding => ({
  file,
  category: 'manifest',
  line: 1,
  advice,
  description: `claude plugin validate: ${clip(oneLine(text), 600)}`,
  fix: { propose: 'Correct it as the message says.' },
});

/** What `claude plugin validate` finds beyond `known`. */
export function validateWithClient(
  client: string,
  env: Env,
  manifest: string,
  known: FileFinding[],
) {
  const failed = new Set(known.filter(({ advice }) => !advice).map(({ file }) => realPath(file)));
  return withCleanHome(env, (cwd, env): FileFinding[] => {
    const validate = (...flags: string[]) =>
      runProgram(client, ['plugin', 'validate', manifest, ...flags], {
        cwd,
        env,
        timeoutMs: 60_000,
      });
    const report = Report(parseOrUndefined(validate('--json').stdout));
    if (report instanceof type.errors) {
      // Older clients have no --json.
      const { ok, stdout, stderr } = validate();
      return ok ? [] : [finding(manifest, `${stdout} ${stderr}`, false)];
    }
    return [report.manifest ?? [], report.contents ?? []]
      .flat()
      .flatMap(({ file, errors, warnings }) => {
        const isMarkdown = file.endsWith('.md');
        if (isMarkdown && failed.has(realPath(file))) return [];
        return [...errors, ...(isMarkdown ? [] : warnings)]
          .filter(({ message }) => !ALREADY_CHECKED.test(message))
          .map((item) =>
            finding(
              file,
              `${item.path ? `${item.path}: ` : ''}${item.message}`,
              !errors.includes(item),
            ),
          );
      });
  });
}
