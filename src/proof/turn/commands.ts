/** One command of a shell line, from its program on, and the operator that follows it. */
export interface Step {
  words: string;
  next: string;
}

const PREFIX =
  /^([({!@\s]+|\w+=\S*\s+|(then|do|if|env|time|sudo|nice|exec|command|xvfb-run|cross-env|c8|nyc|npx|bunx|uvx|timeout( -\S+)* \S+|(uv|poetry|pipenv|pdm|hatch) run|(bundle|pnpm|npm|yarn) exec|(ba|z)?sh(?= \S*\/))\s+(-\S+\s+)*|\S*\/(?=[^\s/]+))/;

/** Reads just enough to see which programs run. Quoted text and here-documents are data. */
export function stepsOf(line: string): Step[] {
  const code = line
    .replace(/<<-?\s*(['"]?)(\w+)\1(.*)\n[\s\S]*?\n\s*\2(?=\n|$)/g, '$3')
    .replace(/\b(?:ba|z)?sh -\w*c (['"])([\s\S]*?)\1/g, '$2')
    .replace(/'[^']*'|"(?:[^"\\]|\\.)*"/g, (quoted) => quoted.slice(1, -1).replace(/[\s;&|]/g, '_'))
    .replace(/\\\n|\d?>&\d|&>/g, ' ');
  return [...code.matchAll(/([^;&|\n]+)([;&|\n]*)/g)].map(([, text = '', next = '']) => {
    let words = text.trim();
    while (PREFIX.test(words)) words = words.replace(PREFIX, '');
    return { words, next };
  });
}

const RUNNER = new RegExp(
  `^(${[
    'vitest|jest|mocha|ava|tape?|uvu|jasmine|karma|py\\.?test|tox|nox|rspec|phpunit|pest|bats|ctest|gotestsum',
    '(npm|pnpm|yarn|bun|turbo|nx|lerna)(?! (add|install|i|remove|view|info|ls|why)\\b)( \\S+)*? (t|tests?([:_-]\\S+)?|\\S+:test|vitest|jest|mocha)',
    '(node|tsx)( \\S+)*? (--test|\\S*(vitest|jest|mocha)(\\.m?js)?|\\S+[._-](test|spec)\\.\\w+)',
    '(python[\\d.]*|py|coverage run)( \\S+)*? (pytest|unittest|test|\\S*test_\\w+\\.py)',
    '(go|deno|dotnet|swift|mix|flutter|dart|playwright|bazel|rails|ng|zig build)( -\\S+)* test',
    'cargo( [+-]\\S+)* (test|t|nextest)|cypress run',
    '(make|just|task|rake|mvnw?|gradlew?|sbt|composer)( \\S+)*? (\\S*tests?\\S*|check|verify)',
    '(run[_-]?)?tests?\\.(sh|py)',
  ].join('|')})(?=[\\s)]|$)`,
);

export const runsTests = ({ words }: Step): boolean =>
  RUNNER.test(words) &&
  !/ (--help|--version|--collect-only|--listTests|--no-run|-DskipTests)\b/.test(words);

/** Our own commands that run a project's tests and judge them. */
export const runsProof = ({ words }: Step): boolean =>
  /^workflow (prove|task done|verify|next)\b/.test(words) && !/ --help\b/.test(words);

export const onlyReads = ({ words }: Step): boolean =>
  /^(cd|ls|cat|head|tail|grep|rg|sed|awk|wc|find|echo|printf|pwd|gh|git|jq|sort|diff)\b/.test(
    words,
  );

/** It writes files without changing what they do. */
export const onlyTidies = ({ words }: Step): boolean =>
  /^(prettier|biome|eslint|black|ruff|isort|gofmt|goimports|rustfmt|(go|cargo|deno) fmt|git (commit|stash|switch|rebase)|(npm|pnpm|yarn|bun|make)( run)?( -\S+)* (format|fmt|lint|prettier))\b/.test(
    words,
  );
