import { Refusal } from '../../io/errors.ts';
import type { ChangedFile } from '../files.ts';
import { gitLog } from '../history.ts';

export const MAX_TITLE = 72;
const CONVENTIONAL = /^([a-z]+)(?:\(([^)]+)\))?!?: \S/;

const TYPES_BY_PATH: [type: string, paths: RegExp][] = [
  ['ci', /^(\.github\/(workflows|actions)|\.circleci|\.ci|\.buildkite)\/|^\.gitlab-ci\.yml$/],
  ['test', /(^|\/)(tests?|__tests__|spec|e2e)\/|[._](test|spec)\.\w+$|(^|\/)test_\w+\.py$/],
  ['docs', /\.(mdx?|rst|adoc)$|^docs?\/|^LICENSE/],
  [
    'build',
    /(^|\/)(package(-lock)?\.json|[\w-]+\.lock|pnpm-lock\.yaml|go\.(mod|sum)|Cargo\.toml|pyproject\.toml|requirements[\w-]*\.txt|pom\.xml|build\.gradle(\.kts)?|Dockerfile|Makefile)$/,
  ],
  ['chore', /(^|\/)\.[^/]+|(^|\/)evidence\/[^/]+\.json$/],
];

/** Paths can tell docs from tests. For code, the branch's prefix or a new file is the only hint. */
export function suggestedType(files: ChangedFile[], branch: string): string {
  const types = files.map(({ path }) => TYPES_BY_PATH.find(([, paths]) => paths.test(path))?.[0]);
  if (!types.includes(undefined))
    return ['test', 'build', 'ci', 'docs'].find((type) => types.includes(type)) ?? 'chore';
  const addsCode = files.some(({ added }, index) => added && !types[index]);
  return /^(feat|fix|refactor|perf|style)\//.exec(branch)?.[1] ?? (addsCode ? 'feat' : 'fix');
}

export interface Habits {
  /** False only where the history shows that the project writes titles another way. */
  conventional: boolean;
  scopes: string[];
  recentTitles: string[];
}

export function habitsOf(root: string): Habits {
  const titles = gitLog(root, '%s', '--no-merges', '-30')?.split('\n') ?? [];
  const matches = titles.map((title) => CONVENTIONAL.exec(title)).filter((match) => match !== null);
  return {
    conventional: titles.length < 3 || matches.length >= titles.length / 2,
    scopes: [...new Set(matches.flatMap((match) => match[2] ?? []))].slice(0, 10),
    recentTitles: titles.slice(0, 5),
  };
}

/** The message with `type` applied, a blank line after the title, and those trailers that it lacks. */
export function finishMessage(
  draft: string,
  rules: { type?: string; conventional: boolean; trailers: string[] },
): string {
  const [first = '', ...rest] = draft.trim().split(/\r?\n/);
  if (!first) throw new Refusal('The message is empty. Give it on stdin or with --message.');
  const typed = CONVENTIONAL.test(first)
    ? first.replace(/^[a-z]+/, (own) => rules.type ?? own)
    : rules.type && `${rules.type}: ${first}`;
  if (!typed && rules.conventional)
    throw new Refusal(
      'The title needs a type, as in "fix: refuse empty names". Write one, or pass --type.',
    );
  const title = (typed || first).trim();
  const { length } = [...title];
  if (length > MAX_TITLE)
    throw new Refusal(`The title has ${length} characters; shorten it to ${MAX_TITLE}.`);

  const body = rest.join('\n').trim();
  const trailers = rules.trailers.filter((trailer) => !rest.includes(trailer)).join('\n');
  // Git reads only the last paragraph as trailers, so ours join any that are there.
  const endsInTrailers = /(^|\n\n)[\w-]+: .*(\n([\w-]+:)? .*)*$/.test(body);
  const tail = [body, trailers].filter(Boolean).join(endsInTrailers ? '\n' : '\n\n');
  return `${[title, tail].filter(Boolean).join('\n\n')}\n`;
}
