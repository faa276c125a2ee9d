import { join } from 'node:path';
import { isFile, readText, statOf } from '../io/files.ts';
import { isObject } from '../io/json.ts';
import { readJsonc } from '../io/jsonc.ts';

const LAYERS = ['test', 'lint', 'typecheck'] as const;

type Commands = Partial<Record<(typeof LAYERS)[number], string | false>>;

interface Project {
  root: string;
  /** The first of these files that exists. */
  has(...names: string[]): string | undefined;
  /** The text of those that exist, joined. */
  read(...names: string[]): string;
}

const LOCKFILES = { 'bun.lock': 'bun', 'bun.lockb': 'bun', 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn' };
const EXECUTORS: Record<string, string> = { npm: 'npx', pnpm: 'pnpm exec', yarn: 'yarn', bun: 'bunx' };

function node({ root, has }: Project): Commands | undefined {
  const manifest = readJsonc(join(root, 'package.json'));
  if (!isObject(manifest)) return undefined;
  const scripts = isObject(manifest.scripts) ? manifest.scripts : {};
  const declared = /^(npm|pnpm|yarn|bun)@/.exec(String(manifest.packageManager))?.[1];
  const manager = declared ?? Object.entries(LOCKFILES).find(([file]) => has(file))?.[1] ?? 'npm';
  function script(...names: string[]): string | undefined {
    const name = names.find((candidate) => scripts[candidate] && !/no test specified/.test(String(scripts[candidate])));
    // `bun test` would start Bun's own runner instead of the script.
    return name && `${manager} ${name === 'test' && manager !== 'bun' ? '' : 'run '}${name}`;
  }
  const installed = { ...Object(manifest.dependencies), ...Object(manifest.devDependencies) };
  const tool = (name: string, command: string) => name in installed && `${EXECUTORS[manager]} ${command}`;
  return {
    test: script('test', 'test:unit') || tool('vitest', 'vitest run') || tool('jest', 'jest'),
    lint: script('lint') || tool('@biomejs/biome', 'biome check') || tool('eslint', 'eslint .'),
    typecheck:
      script('typecheck', 'type-check', 'check-types', 'check:types', 'types', 'tsc') ||
      (has('tsconfig.json') && `${EXECUTORS[manager]} tsc --noEmit`),
  };
}

function python({ has, read }: Project): Commands | undefined {
  const manifests = [
    'pyproject.toml',
    'setup.py',
    'setup.cfg',
    'requirements.txt',
    'requirements-dev.txt',
    'Pipfile',
    'tox.ini',
    'pytest.ini',
  ];
  if (!has(...manifests)) return undefined;
  const text = read(...manifests);
  const runner = { 'uv.lock': 'uv run ', 'poetry.lock': 'poetry run ', 'pdm.lock': 'pdm run ', Pipfile: 'pipenv run ' };
  const prefix = Object.entries(runner).find(([file]) => has(file))?.[1] ?? '';
  const tool = (name: string, rest: string, ...files: string[]) =>
    (new RegExp(`\\b${name}\\b`).test(text) || Boolean(has(...files))) && `${prefix}${name}${rest}`;
  const builtIn = has('manage.py') ? 'manage.py test' : has('tests', 'test') && '-m unittest discover';
  return {
    test: tool('pytest', '', 'conftest.py', 'tests/conftest.py') || (builtIn && `${prefix}python ${builtIn}`),
    lint: tool('ruff', ' check .', 'ruff.toml', '.ruff.toml') || tool('flake8', '', '.flake8'),
    typecheck: tool('mypy', ' .', 'mypy.ini', '.mypy.ini') || tool('pyright', '', 'pyrightconfig.json'),
  };
}

function go({ has }: Project): Commands | undefined {
  const lint = has('.golangci.yml', '.golangci.yaml', '.golangci.toml') ? 'golangci-lint run' : 'go vet ./...';
  return has('go.mod', 'go.work') ? { test: 'go test ./...', lint, typecheck: 'go build ./...' } : undefined;
}

const rust = ({ has }: Project): Commands | undefined =>
  has('Cargo.toml') ? { test: 'cargo test', lint: 'cargo clippy', typecheck: 'cargo check' } : undefined;

function ruby({ has, read }: Project): Commands | undefined {
  if (!has('Gemfile')) return undefined;
  const gem = (name: string, command: string, file: string) =>
    (read('Gemfile').includes(name) || Boolean(has(file))) && `bundle exec ${command}`;
  return {
    test:
      gem('rspec', 'rspec', '.rspec') ||
      (has('bin/rails') ? 'bin/rails test' : has('Rakefile') && 'bundle exec rake test'),
    lint: gem('rubocop', 'rubocop', '.rubocop.yml'),
    typecheck: gem('sorbet', 'srb tc', 'sorbet'),
  };
}

function java({ has, read }: Project): Commands | undefined {
  if (has('pom.xml')) {
    const maven = has('mvnw') ? './mvnw' : 'mvn';
    return {
      test: `${maven} test`,
      lint: read('pom.xml').includes('checkstyle') && `${maven} checkstyle:check`,
      typecheck: `${maven} compile`,
    };
  }
  const build = has('build.gradle', 'build.gradle.kts');
  if (!build) return undefined;
  const gradle = has('gradlew') ? './gradlew' : 'gradle';
  return {
    test: `${gradle} test`,
    lint: /checkstyle|spotless|ktlint/.test(read(build)) && `${gradle} check -x test`,
    typecheck: `${gradle} classes`,
  };
}

function make({ has, read }: Project): Commands | undefined {
  const file = has('GNUmakefile', 'Makefile', 'makefile');
  if (!file) return undefined;
  function target(...names: string[]): string | undefined {
    const name = names.find((candidate) => new RegExp(`^${candidate}\\s*:(?!=)`, 'm').test(read(file ?? '')));
    return name && `make ${name}`;
  }
  return { test: target('test', 'check'), lint: target('lint'), typecheck: target('typecheck', 'type-check') };
}

export interface Detection {
  /** Every stack that was found, since a project can have several. */
  stacks: ({ stack: string } & Layers)[];
  /** The first command found for each layer; null where the project has none. */
  commands: Layers;
  /** Which of CODEMAP.yaml, .beads and .constitution exist. */
  extras: string[];
}

type Layers = Record<(typeof LAYERS)[number], string | null>;

const layers = (find: (layer: (typeof LAYERS)[number]) => string | false | null | undefined) =>
  Object.fromEntries(LAYERS.map((layer) => [layer, find(layer) || null])) as Layers;

export function detectProject(root: string): Detection {
  const project: Project = {
    root,
    has: (...names) => names.find((name) => statOf(join(root, name))),
    read: (...names) => names.map((name) => (isFile(join(root, name)) ? readText(join(root, name)) : '')).join('\n'),
  };
  // Make comes first: a target is what the project chose, where a tool's usual command is only our guess.
  const stacks = Object.entries({ make, node, python, go, rust, ruby, java }).flatMap(([stack, detect]) => {
    const commands = detect(project);
    return commands ? [{ stack, ...layers((layer) => commands[layer]) }] : [];
  });
  return {
    stacks,
    commands: layers((layer) => stacks.find((stack) => stack[layer])?.[layer]),
    extras: ['CODEMAP.yaml', '.beads', '.constitution'].filter((name) => project.has(name)),
  };
}
