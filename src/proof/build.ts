import { basename, dirname, join } from 'node:path';
import type { ProofSettings } from '../config/schema.ts';
import { askGit } from '../git/repository.ts';
import { isInside, relativePath, statOf } from '../io/files.ts';
import { smallTextAt } from './change.ts';
import type { ProjectCopy } from './copy.ts';
import { packageManager } from './detect/node.ts';
import { isProse } from './roles/conventions.ts';
import { scriptsOf } from './roles/route.ts';
import type { CheckResult } from './run-check.ts';

const PRODUCT = /^(dist|build|out|lib|esm|cjs|_build|\.build|\.output)$/;
const COMPILED = /\.([cm]?js|py|class|jar|so|node|wasm)$/;
const MISSES_PRODUCT =
  /[/'"](dist|build|out|lib)\/\S*\.[cm]?js\b|Failed to resolve entry for package/;

/** The project's own build command. */
export function buildCommandOf(root: string, settings: ProofSettings): string | undefined {
  if (settings.build) return settings.build;
  const [manifest] = smallTextAt(root, 'package.json');
  const name = ['build', 'compile'].find((script) => script in scriptsOf(manifest));
  if (name) return `${packageManager(root)} run ${name}`;
  return /^build\s*:(?!=)/m.test(smallTextAt(root, 'Makefile').join()) ? 'make build' : undefined;
}

/** The build command, where the project has built something that its tests might read. */
export function likelyBuildOf(root: string, settings: ProofSettings): string[] {
  const build = buildCommandOf(root, settings);
  if (!build || settings.build) return build ? [build] : [];
  const ignored = askGit(root, 'ls-files', '-z', '-o', '-i', '--directory', '--exclude-standard');
  return ignored?.split('\0').some((path) => PRODUCT.test(basename(path))) ? [build] : [];
}

/** Whether a check failed for want of something that a build makes. */
export const missesProducts = ({ report, output }: CheckResult): boolean =>
  MISSES_PRODUCT.test([output, ...(report?.loadFailures ?? []).map((f) => f.message)].join('\n'));

/** Ignored files that may have been built from these sources, from the top of the repository. */
export function productsOf(copy: ProjectCopy, root: string, sources: string[]): string[] {
  const inRepository = sources
    .filter((path) => !isProse(path))
    .map((path) => relativePath(copy.store.root, join(root, path)));
  const compiled = new Set(inRepository.map((path) => path.replace(/\.([cm]?)tsx?$/, '.$1js')));
  const isBuiltFromThem = (product: string) =>
    PRODUCT.test(basename(product)) &&
    inRepository.some((source) => isInside(dirname(product), source));
  return copy.ignored().others.filter((path) => compiled.has(path) || isBuiltFromThem(path));
}

/** A source that was written after all the code in the products. */
export function newerSource(top: string, products: string[], sources: string[]) {
  const modified = (path: string) => statOf(path)?.mtimeMs ?? 0;
  const built = askGit(top, 'ls-files', '-z', '-o', '--', ...products)?.split('\0') ?? [];
  const times = built
    .filter((path) => COMPILED.test(path))
    .map((path) => modified(join(top, path)));
  if (times.length === 0) return undefined;
  const builtAt = times.reduce((latest, time) => Math.max(latest, time), 0);
  return sources.find((path) => !isProse(path) && modified(path) > builtAt);
}
