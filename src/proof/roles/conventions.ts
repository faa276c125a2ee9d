/** By path from the project's top. Only the choice of files is made by patterns; runs decide the rest. */

const TEST_FOLDER =
  /(^|\/)(tests?|spec|e2e|cypress|testdata|test[-_](data|utils|helpers)|fixtures?|snapshots|golden|__(tests?|mocks|fixtures|snapshots)__)\//i;
const TEST_NAME =
  /(^|\/)(tests?\.\w+|test[-_][^/]+|[^/]+[._-](tests?|spec|cy|test-d)\.\w+|[^/]+(Tests?|Spec|IT)\.(java|kt|cs|php|scala|swift|groovy)|[^/]+\.(t|bats|feature))$/;
const EXPECTATION =
  /\.(snap|golden|ambr)$|(^|[/._-])expected([._-][^/]*)?\.(txt|json|out|csv|html|xml)$|\.expected$/;
const CODE = /\.([cm]?[jt]sx?|py|go|rs|rb|java|kt|cs|php|swift|sh|bash|c|cc|cpp|exs?)$/;

const RUNNER_SETTINGS =
  /(^|\/)((vitest|jest|playwright|cypress|karma|ava|wdio)\.(config|conf|workspace|setup)\b[^/]*|setup-?Tests\.\w+|\.(mocharc|nycrc|c8rc|taprc|rspec|coveragerc|npmrc)[^/]*|bunfig\.toml|node\.config\.json|\.?pytest\.(ini|toml)|tox\.ini|noxfile\.py|conftest\.py|sitecustomize\.py|phpunit\.xml[^/]*|\.cargo\/config(\.toml)?|nextest\.toml)$/i;

/** Settings that count as tests only where the check goes through their tool. */
const TOOL_SETTINGS: [tool: RegExp, file: RegExp][] = [
  [/\bmake\b/, /(^|\/)((GNU)?makefile|[^/]+\.mk)$/i],
  [/\bjust\b/, /(^|\/)\.?justfile$/i],
  [/\btask\b/, /(^|\/)taskfile\.ya?ml$/i],
  [/\brake\b/, /(^|\/)Rakefile$/],
  [/\bvitest\b/, /(^|\/)vite\.config\.\w+$/],
  [/\b(vue-)?tsc\b|svelte-check/, /(^|\/)[jt]sconfig[^/]*\.json$/],
  [/\beslint\b/, /(^|\/)(eslint\.config\.|\.eslintrc|\.eslintignore)[^/]*$/],
  [/\bbiome\b/, /(^|\/)biome\.jsonc?$/],
  [/\bprettier\b/, /(^|\/)(\.prettier|prettier\.config)[^/]*$/],
  [
    /\b(ruff|mypy|flake8|pyright)\b/,
    /(^|\/)(\.?ruff\.toml|\.?mypy\.ini|\.flake8|pyrightconfig\.json)$/,
  ],
  [/\bgolangci-lint\b/, /(^|\/)\.golangci\.\w+$/],
];

export const hasTestName = (path: string): boolean => TEST_NAME.test(path);
export const isCode = (path: string): boolean => CODE.test(path);
export const isProse = (path: string): boolean =>
  /\.(mdx?|txt|rst|adoc)$/i.test(path) &&
  !/(requirements|constraints|CMakeLists)[^/]*\.txt$/.test(path);

/** What is only read by people, and so needs no check: prose, changesets, licences and their pictures. */
export const isDocument = (path: string): boolean =>
  (isProse(path) && !isTestMaterial(path)) ||
  /(^|\/)(LICEN[CS]E|NOTICE|AUTHORS|CHANGES|CHANGELOG)$|(^|\/)docs?\/(.*\.(png|jpe?g|gif|svg))?$/.test(
    path,
  );

export const isTestMaterial = (path: string): boolean =>
  TEST_FOLDER.test(path) || (hasTestName(path) && !isProse(path)) || EXPECTATION.test(path);

/** `commands` is the check with the scripts that it goes through. */
export const isRunnerSetting = (path: string, commands: string): boolean =>
  RUNNER_SETTINGS.test(path) ||
  TOOL_SETTINGS.some(([tool, file]) => file.test(path) && tool.test(commands));

/** A file of tests, whatever it is called. */
export const loadsTestRunner = (text: string): boolean =>
  /^(import|const|let|var)\b.*['"](node:test|bun:test|vitest|@jest\/globals)['"]/m.test(text);
