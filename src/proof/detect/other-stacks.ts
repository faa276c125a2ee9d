import type { Commands, Project } from './stack.ts';

export function python({ has, read }: Project): Commands | undefined {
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
  const runner = {
    'uv.lock': 'uv run ',
    'poetry.lock': 'poetry run ',
    'pdm.lock': 'pdm run ',
    Pipfile: 'pipenv run ',
  };
  const prefix = Object.entries(runner).find(([file]) => has(file))?.[1] ?? '';
  const tool = (name: string, rest: string, ...files: string[]) =>
    (new RegExp(`\\b${name}\\b`).test(text) || Boolean(has(...files))) && `${prefix}${name}${rest}`;
  const builtIn = has('manage.py')
    ? 'manage.py test'
    : has('tests', 'test') && '-m unittest discover';
  return {
    test:
      tool('pytest', '', 'conftest.py', 'tests/conftest.py') ||
      (builtIn && `${prefix}python ${builtIn}`),
    lint: tool('ruff', ' check .', 'ruff.toml', '.ruff.toml') || tool('flake8', '', '.flake8'),
    typecheck:
      tool('mypy', ' .', 'mypy.ini', '.mypy.ini') || tool('pyright', '', 'pyrightconfig.json'),
  };
}

export function go({ has }: Project): Commands | undefined {
  const lint = has('.golangci.yml', '.golangci.yaml', '.golangci.toml')
    ? 'golangci-lint run'
    : 'go vet ./...';
  return has('go.mod', 'go.work')
    ? { test: 'go test ./...', lint, typecheck: 'go build ./...' }
    : undefined;
}

export const rust = ({ has }: Project): Commands | undefined =>
  has('Cargo.toml')
    ? { test: 'cargo test', lint: 'cargo clippy', typecheck: 'cargo check' }
    : undefined;

export function ruby({ has, read }: Project): Commands | undefined {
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

export function java({ has, read }: Project): Commands | undefined {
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

export function make({ has, read }: Project): Commands | undefined {
  const file = has('GNUmakefile', 'Makefile', 'makefile');
  if (!file) return undefined;
  function target(...names: string[]): string | undefined {
    const name = names.find((candidate) =>
      new RegExp(`^${candidate}\\s*:(?!=)`, 'm').test(read(file ?? '')),
    );
    return name && `make ${name}`;
  }
  return {
    test: target('test', 'check'),
    lint: target('lint'),
    typecheck: target('typecheck', 'type-check'),
  };
}
