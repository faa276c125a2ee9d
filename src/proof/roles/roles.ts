import picomatch from 'picomatch';
import type { WorkSettings } from '../../config/schema.ts';
import { isRunnerSetting, isTestMaterial, loadsTestRunner } from './conventions.ts';
import { type Mixture, mixtureOf } from './mixed-files.ts';
import { type Route, routeOf, type Texts } from './route.ts';

/** `test`: tests and their data. `setup`: the runner's settings, and scripts on the way to it. */
export type Role = 'code' | 'test' | 'setup';

export interface FileRoles extends Route {
  roleOf(path: string): Role | Mixture;
}

const CHECKING_NAME = /(^|[/._-])(check|test|verify|validate|ci|lint|assert|smoke|repro)/i;

/** Whether entries of `files`, or of the configuration, cover a path. */
export function covering(entries: string[]): (path: string) => boolean {
  const places = entries.map((entry) => entry.replace(/^\.\/|\/$/g, '')).filter(Boolean);
  const matches = picomatch(
    places.filter((place) => /[*?{]/.test(place)),
    { dot: true },
  );
  const isWithin = (path: string, place: string) =>
    place === '.' || path === place || path.startsWith(`${place}/`);
  return (path) => places.some((place) => isWithin(path, place)) || matches(path);
}

/** Tells a change's tests and their settings from its code. Paths are from the project's top. */
export function rolesFor(
  checks: string[],
  files: string[],
  settings: WorkSettings['proof'],
  textsOf: Texts,
): FileRoles {
  const route = routeOf(checks, textsOf);
  const [isListed, isSetAsTest, isSetAsCode] = [
    covering(files),
    covering(settings.judge),
    covering(settings.work),
  ];

  /** In `node src/cli.js --version`, the program is code under test. In `sh check.sh`, it tests. */
  function isCheckingScript(path: string): boolean {
    if (!route.programs.has(path)) return false;
    if (CHECKING_NAME.test(path) || /\.config\.\w+$/.test(path)) return true;
    return !isListed(path) && /\.(ba)?sh$|(^|\/)(scripts?|tools)\//.test(path);
  }

  function roleOf(path: string): Role | Mixture {
    if (isSetAsCode(path)) return 'code';
    if (isRunnerSetting(path, route.commands)) return 'setup';
    if (isSetAsTest(path) || isTestMaterial(path)) return 'test';
    if (isCheckingScript(path)) return 'setup';
    if (/\.[cm]?[jt]sx?$/.test(path) && textsOf(path).some(loadsTestRunner)) return 'test';
    return mixtureOf(path, route.commands, () => textsOf(path)) ?? 'code';
  }

  return { ...route, roleOf };
}
