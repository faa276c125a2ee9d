/** Drives the language service inside `svelte-check`, in a process of its own. */
import { dirname, normalize } from 'node:path';
import type ts from 'typescript';
import { serve } from '../components/host.ts';
import { uriOf } from '../lsp/protocol.ts';
import { type Container, loadSvelteCheck } from './bundle.ts';

const isSvelte = (path: string): boolean => path.endsWith('.svelte');

/**
 * svelte-check reports on every file of its program, so it is shown a program that has only these.
 */
function narrowedTo(files: string[], container: Container): Container {
  const service = container.getService();
  // They are never errors, and cost as much again.
  service.getSuggestionDiagnostics = () => [];
  const program = service.getProgram();
  const narrowed = {
    ...program,
    getSourceFiles: () => files.flatMap((file) => program?.getSourceFile(file) ?? []),
    getGlobalDiagnostics: () => [],
    getOptionsDiagnostics: () => [],
  } as ts.Program;
  return {
    ...container,
    configErrors: [],
    getService: () => ({ ...service, getProgram: () => narrowed }),
  };
}

serve(async ({ tool, tsconfig }, ts) => {
  const SvelteCheck = loadSvelteCheck(tool);
  const check = new SvelteCheck(dirname(tsconfig), { tsconfig });
  const resolver = check.lsAndTSDocResolver;
  const container = await check.getLSContainer(tsconfig);

  async function readAgain(path: string): Promise<void> {
    if (!isSvelte(path)) return resolver.updateExistingTsOrJsFile(path);
    const text = ts.sys.readFile(path) ?? '';
    const document = check.docManager.openClientDocument({ uri: uriOf(path), text });
    // Left to itself, it would take the new text up a second later.
    await (resolver.getOrCreateSnapshot ?? resolver.getSnapshot).call(resolver, document);
  }

  return {
    async update(changes) {
      const added = changes.filter(({ kind }) => kind === 'created').map(({ path }) => path);
      for (const { path, kind } of changes)
        await (kind === 'deleted' ? resolver.deleteSnapshot(path) : readAgain(path));
      if (added.length === 0) return;
      await resolver.updateProjectFiles(added);
      await resolver.invalidateModuleCache?.(added);
    },
    async diagnose(files) {
      check.getLSContainer = async () => narrowedTo(files, container);
      const results = await check.getDiagnostics();
      const byFile = new Map(results.map((result) => [normalize(result.filePath), result]));
      return files.map((file) => byFile.get(file)?.diagnostics ?? []);
    },
  };
});
