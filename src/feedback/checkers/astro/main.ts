/** Drives the checker behind `astro check`, in a process of its own. */
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { serve } from '../components/host.ts';
import type { ServerDiagnostic } from '../lsp/protocol.ts';

interface AstroCheck {
  linter: Record<'fileCreated' | 'fileUpdated' | 'fileDeleted', (path: string) => void>;
  lint(options: { fileNames: string[] }): Promise<{ fileResult: { errors: ServerDiagnostic[] }[] }>;
}

interface Package {
  AstroCheck: new (folder: string, typescript: string | undefined, tsconfig: string) => AstroCheck;
}

const EVENTS = { created: 'fileCreated', changed: 'fileUpdated', deleted: 'fileDeleted' } as const;

serve(async ({ tool, tsconfig }) => {
  const require = createRequire(join(tool, 'package.json'));
  const { AstroCheck }: Package = require('@astrojs/language-server/dist/check.js');
  const check = new AstroCheck(dirname(tsconfig), undefined, tsconfig);
  return {
    async update(changes) {
      for (const { path, kind } of changes) check.linter[EVENTS[kind]](path);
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
