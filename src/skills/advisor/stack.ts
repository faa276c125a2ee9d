import { join } from 'node:path';
import { readClientFile } from '../../client/plugins.ts';
import type { Watch } from '../../io/cache.ts';
import { statOf } from '../../io/files.ts';

const MARKERS: Record<string, string[]> = {
  javascript: ['package.json'],
  typescript: ['tsconfig.json'],
  python: ['pyproject.toml', 'requirements.txt', 'setup.py', 'Pipfile'],
  django: ['manage.py'],
  rust: ['Cargo.toml'],
  golang: ['go.mod'],
  ruby: ['Gemfile'],
  rails: ['bin/rails'],
  php: ['composer.json'],
  laravel: ['artisan'],
  java: ['pom.xml', 'build.gradle'],
  kotlin: ['build.gradle.kts'],
  swift: ['Package.swift'],
  flutter: ['pubspec.yaml'],
  elixir: ['mix.exs'],
  docker: ['Dockerfile', 'compose.yaml', 'docker-compose.yml'],
  terraform: ['main.tf'],
};
const LANGUAGES = [
  'javascript',
  'typescript',
  'python',
  'rust',
  'golang',
  'ruby',
  'php',
  'java',
  'kotlin',
  'swift',
  'elixir',
];

/** Words for what the project is made with: its languages, and the packages in its package.json. */
export function stackOf(projectDir: string, watch: Watch): string[] {
  const marked = Object.entries(MARKERS).filter(([, files]) =>
    files.some((file) => statOf(watch(join(projectDir, file)))),
  );
  const { dependencies, devDependencies } = readClientFile(watch(join(projectDir, 'package.json')));
  const packages = Object.keys({ ...Object(dependencies), ...Object(devDependencies) })
    .map((name) => name.replace(/^@|\/.*/g, '').replace(/^next$/, 'nextjs'))
    .filter((name) => name !== 'types');
  return [...new Set([...marked.map(([word]) => word), ...packages])];
}

export interface Fit {
  /** The parts of the stack that a plugin names. */
  shared: string[];
  /** The languages that it names, when the project has languages and none of these. */
  foreign: string[];
}

export function fitWith(stack: string[], about: string): Fit {
  const words = new Set(
    about
      .toLowerCase()
      .replaceAll('.js', 'js')
      .split(/[^a-z\d]+/),
  );
  const shared = stack.filter((part) => words.has(part) || words.has(`${part}js`));
  const isKnown = LANGUAGES.some((language) => stack.includes(language));
  return {
    shared,
    foreign: isKnown && !shared.length ? LANGUAGES.filter((language) => words.has(language)) : [],
  };
}
