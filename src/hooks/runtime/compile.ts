import { linkSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf } from '../../io/errors.ts';
import { isFile, relativePath, writeAtomic } from '../../io/files.ts';
import { fingerprint, shellQuote } from '../../io/text.ts';

interface Bundler {
  onResolve(
    options: { filter: RegExp },
    resolve: (request: {
      path: string;
      importer: string;
      kind: string;
    }) => { path: string; external?: true } | undefined,
  ): void;
}

/** The part of Bun's API that is used here; the rest of the source needs only Node's. */
declare const Bun: {
  resolveSync(specifier: string, from: string): string;
  build(
    options: object,
  ): Promise<{ outputs: { kind: string; arrayBuffer(): Promise<ArrayBuffer> }[] }>;
};

/** Its main file requires its parts in a way that the bundler cannot follow. */
const JSONC_AS_MODULES = 'jsonc-parser/lib/esm/main.js';

/**
 * What is imported dynamically is off the usual path. It stays source, as it would only slow every start.
 * With `isWhole`, that holds for packages alone.
 */
const usualPathOnly = (isWhole: boolean) => ({
  name: 'usual path only',
  setup: (bundler: Bundler) =>
    bundler.onResolve({ filter: /./ }, ({ path, importer, kind }) => {
      if (kind === 'dynamic-import' && !(isWhole && path.startsWith('.')))
        return { path: Bun.resolveSync(path, dirname(importer)), external: true };
      return path === 'jsonc-parser'
        ? { path: Bun.resolveSync(JSONC_AS_MODULES, dirname(importer)) }
        : undefined;
    }),
});

const noting = (sources: Set<string>, isWhole: boolean) => ({
  name: 'noting sources',
  setup: (bundler: Bundler) =>
    bundler.onResolve({ filter: /\.ts$/ }, ({ path, importer, kind }) => {
      if (isWhole || kind === 'import-statement') sources.add(join(dirname(importer), path));
      return undefined;
    }),
});

/** From the plugin's top, with spaces between them, for the launcher to see whether one was edited. */
const ownFiles = (entry: string, sources: Set<string>): string =>
  [...sources].map((file) => relativePath(dirname(dirname(entry)), file)).join(' ');

/** Bun fails if a script is replaced while it is being opened, so a name keeps its content for good. */
function writeUnlessThere(file: string, bytes: Buffer): void {
  if (isFile(file) && !readFileSync(file).equals(bytes)) rmSync(file);
  const draft = `${file}.${process.pid}`;
  writeAtomic(draft, bytes);
  try {
    // Unlike a rename, a link never replaces what another hook has just put there.
    linkSync(draft, file);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
}

/**
 * Compiles an entry script to `<target>-<version>.js` and its bytecode, which load in a fraction of the time of the source.
 * The first use only leaves a mark, so a data folder that cannot be written never costs a compilation.
 */
export async function compileOnSecondUse(
  entry: string,
  target: string,
  stamp: string,
  { isWhole }: { isWhole: boolean },
): Promise<void> {
  const mark = `${target}.wanted`;
  try {
    if (!isFile(mark)) return writeAtomic(mark, '');
    // Of several hooks at once, only one gets past this.
    rmSync(mark);
    const sources = new Set([entry]);
    const { outputs } = await Bun.build({
      entrypoints: [entry],
      target: 'bun',
      format: 'cjs',
      bytecode: true,
      minify: true,
      plugins: [noting(sources, isWhole), usualPathOnly(isWhole)],
    });
    const bytesOf = async (kind: string) =>
      Buffer.from(
        (await outputs.find((output) => output.kind === kind)?.arrayBuffer()) ?? new ArrayBuffer(0),
      );
    const [code, bytecode] = [await bytesOf('entry-point'), await bytesOf('bytecode')];
    // Bun makes none for a script that it could not run.
    if (bytecode.length === 0) return;
    const version = fingerprint(code.toString() + stamp);
    writeUnlessThere(`${target}-${version}.js.jsc`, bytecode);
    writeUnlessThere(`${target}-${version}.js`, code);
    writeAtomic(`${target}-${version}.js.sizes`, `${code.length} ${bytecode.length}\n`);
    writeAtomic(`${target}.sources`, `sources=${shellQuote(ownFiles(entry, sources))}\n`);
    writeAtomic(`${target}.stamp`, `${version} ${stamp}\n`);
  } catch {
    // The source still runs, only more slowly.
  }
}
