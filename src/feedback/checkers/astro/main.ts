/** Drives the checker behind `astro check`, in a process of its own. */
import { createRequire } from 'node:module';
import { dirname, join, normalize } from 'node:path';
import { serve } from '../components/host.ts';
import type { ServerDiagnostic } from '../lsp/protocol.ts';

interface AstroCheck {
  linter: Record<'fileCreated' | 'fileUpdated' | 'fileDeleted', (path: string) => void> & {
    getRootFileNames(): string[];
  };
  lint(options: { fileNames: string[] }): Promise<{ fileResult: { errors: ServerDiagnostic[] }[] }>;
}

interface Package {
  AstroCheck: new (folder: string, typescript: string | undefined, tsconfig: string) => AstroCheck;
}

const EVENTS = { created: 'fileCreated', changed: 'fileUpdated', deleted: 'fileDeleted' } as const;

serve(async ({ tool, tsconfig }) => {
  const loadFromTool = createRequire(join(tool, 'package.json'));
  const { AstroCheck }: Package = loadFromTool('@astrojs/language-server/dist/check.js');
  const load = () => new AstroCheck(dirname(tsconfig), undefined, tsconfig);
  let check = load();
  return {
    async update(changes) {
      for (const { path, kind } of changes) check.linter[EVENTS[kind]](path);
      // Told of a new file, some versions still keep their first list of files.
      const added = changes.filter(({ kind }) => kind === 'created');
      const listed = added.length > 0 ? check.linter.getRootFileNames().map(normalize) : [];
      if (added.some(({ path }) => !listed.includes(path))) check = load();
    },
    async diagnose(files) {
      const lists: ServerDiagnostic[][] = [];
      for (const file of files) {
        const { fileResult } = await check.lint({ fileNames: [file] });
        lists.push(fileResult.flatMap(({ errors }) => errors));
      }
      return lists;
    },
  };
});
