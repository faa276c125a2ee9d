import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { isFile, writeAtomic } from '../../io/files.ts';

interface Bundler {
  onResolve(
    options: { filter: RegExp },
    resolve: (request: { path: string; importer: string }) => { path: string; external: true } | undefined,
  ): void;
}

/** The part of Bun's API that is used here; the rest of the source needs only Node's. */
declare const Bun: {
  resolveSync(specifier: string, from: string): string;
  build(options: object): Promise<{ outputs: { kind: string; arrayBuffer(): Promise<ArrayBuffer> }[] }>;
};

/** Packages that hooks need on their usual path. The others would only make the file slower to load. */
const BUNDLED = /^(node:|unbash|stemmer)/;

const leaveOutPackages = {
  name: 'leave out packages',
  setup: (bundler: Bundler) =>
    bundler.onResolve({ filter: /^[@a-z][^:\\]*$/ }, ({ path, importer }) =>
      BUNDLED.test(path) ? undefined : { path: Bun.resolveSync(path, dirname(importer)), external: true },
    ),
};

/**
 * Compiles an entry script to `<target>.js` and its bytecode, which load in a fraction of the time of the source.
 * The first use only leaves a mark, so a data folder that cannot be written never costs a compilation.
 */
export async function compileOnSecondUse(entry: string, target: string, stamp: string): Promise<void> {
  const mark = `${target}.wanted`;
  try {
    if (!isFile(mark)) return writeAtomic(mark, '');
    // Of several hooks at once, only one gets past this.
    rmSync(mark);
    rmSync(`${target}.stamp`, { force: true });
    const { outputs } = await Bun.build({
      entrypoints: [entry],
      target: 'bun',
      format: 'cjs',
      bytecode: true,
      minify: { whitespace: true, syntax: true },
      plugins: [leaveOutPackages],
    });
    for (const output of outputs) {
      writeAtomic(
        `${target}.js${output.kind === 'bytecode' ? '.jsc' : ''}`,
        new Uint8Array(await output.arrayBuffer()),
      );
    }
    writeAtomic(`${target}.stamp`, `${stamp}\n`);
  } catch {
    // The source still runs, only more slowly.
  }
}
