import { mergeConfig } from 'vitest/config';
import everything from './vitest.config.ts';

/** Tests that start few processes. Keep the whole under a minute on two cores. */
const include = [
  'cli/frame',
  'config/{command-arguments,layers}',
  'feedback/{checkers/parsers,types/ledger}',
  'guards/git/{cases,config-file,names,powershell}',
  '{io,guards/shell}/*',
  'plugin/{imports,markdown}',
  'skills/activation/{suggest,matching/*,ranking/*,rules/*}',
  'skills/authoring/{lint-*,own-skills,trial}',
  '{proof/detect,work/documents}/*',
  'work/{planning/batches,notes/notes,released,trace,validation}',
  'work/{permission/literal-calls,review/hunks}',
  'proof/{roles,excerpt,table}',
].map((pattern) => `${pattern}.test.ts`);

export default mergeConfig(everything, { test: { include } });
