import { expect, test } from 'vitest';
import { detectProject } from '../../../src/proof/detect/detect.ts';
import { findTestCommand } from '../../../src/proof/detect/test-command.ts';
import { sandbox } from '../../support/sandbox.ts';

const scripts = { test: 'vitest', lint: 'eslint', 'type-check': 'tsc' };

test.each([
  [{ 'package.json': { scripts } }, ['npm test', 'npm run lint', 'npm run type-check']],
  [
    { 'package.json': { scripts }, 'bun.lock': '' },
    ['bun run test', 'bun run lint', 'bun run type-check'],
  ],
  [
    {
      'package.json': { packageManager: 'pnpm@9.0.0', devDependencies: { jest: '1' } },
      'tsconfig.json': '',
    },
    ['pnpm exec jest', null, 'pnpm exec tsc --noEmit'],
  ],
  [
    { 'package.json': { scripts: { test: 'echo "Error: no test specified"' } } },
    [null, null, null],
  ],
  [
    { 'pyproject.toml': '[tool.pytest]\n[tool.ruff]\n[tool.mypy]', 'uv.lock': '' },
    ['uv run pytest', 'uv run ruff check .', 'uv run mypy .'],
  ],
  [
    { 'package.json': {}, 'tsconfig.json': { files: [], references: [{ path: 'app' }] } },
    [null, null, 'npx tsc --build'],
  ],
  [
    { 'package.json': {}, 'tsconfig.json': { references: [{ path: 'lib' }] } },
    [null, null, 'npx tsc --noEmit'],
  ],
  [{ 'go.mod': '' }, ['go test ./...', 'go vet ./...', 'go build ./...']],
  [{ 'Cargo.toml': '' }, ['cargo test', 'cargo clippy', 'cargo check']],
  [
    { Gemfile: 'gem "rspec"', '.rubocop.yml': '' },
    ['bundle exec rspec', 'bundle exec rubocop', null],
  ],
  [{ 'pom.xml': '', mvnw: '' }, ['./mvnw test', null, './mvnw compile']],
  [{ 'build.gradle.kts': '' }, ['gradle test', null, 'gradle classes']],
  [
    { Makefile: 'lint := x\ntest: all\n', 'go.mod': '' },
    ['make test', 'go vet ./...', 'go build ./...'],
  ],
])('%j', (files, commands) => {
  expect(Object.values(detectProject(sandbox(files, { branch: false }).project).commands)).toEqual(
    commands,
  );
});

test("a package uses its monorepo's package manager, and none from outside the repository", () => {
  const box = sandbox({ 'apps/web/package.json': { scripts }, '../yarn.lock': '' });
  expect(detectProject(box.path('apps/web')).commands.test).toBe('npm test');
  box.write({ 'pnpm-lock.yaml': '' });
  expect(detectProject(box.path('apps/web')).commands.test).toBe('pnpm test');
});

test('the constitution is printed when there is one, and named when it is long', async () => {
  const box = sandbox();
  expect(await box.cli(['constitution'])).toMatchObject({ code: 0, stdout: '' });
  expect((await box.cli(['constitution', '--verbose'])).stdout).toContain('no rules');
  box.write({ '.constitution/core/style.md': 'No globals.' });
  expect((await box.cli(['constitution'])).stdout).toBe(
    'Project rules, from .constitution/core/style.md:\nNo globals.\n',
  );
  expect((await box.cli(['detect'])).stdout).toContain('has .constitution');
  box.write({ '.constitution/long.md': 'x'.repeat(20_000) });
  expect((await box.cli(['constitution'])).stdout).toMatch(/^Project rules are in .{0,200}\n$/);
});

test.each([
  [{ 'package.json': { workspaces: ['a'] } }, '.', 'npm test --workspaces --if-present'],
  [{ 'pnpm-workspace.yaml': '', 'pnpm-lock.yaml': '' }, '.', 'pnpm -r test'],
  [{ 'test_a.py': 'def test_a(): pass' }, '.', 'python3 -m pytest'],
  [{ 'test_a.py': 'import unittest' }, '.', 'python3 -m unittest'],
  [{ 'pytest.ini': '[pytest]', '.venv/bin/pytest': '' }, '.', '.venv/bin/pytest'],
  [{ 'api/go.mod': '' }, 'api', 'go test ./...'],
])('the tests of %j run in %s, by %s', (files, folder, check) => {
  const box = sandbox(files, { branch: false });
  expect(findTestCommand(box.project, box.path('api'))).toEqual({ root: box.path(folder), check });
});
