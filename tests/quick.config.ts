import { mergeConfig } from 'vitest/config';
import everything from './vitest.config.ts';

/** Tests that start few processes. Keep the whole under a minute on two cores. */
const include = [
  'cli/frame',
  'config/{command-arguments,layers}',
  'feedback/{checkers/parsers,types/ledger}',
  'git/guard/{cases,config-file,names,powershell}',
  '{io,git/shell}/*',
  'plugin/{imports,markdown}',
  'skills/activation/{suggest,matching/*,ranking/*,rules/*}',
  'skills/authoring/{lint-*,own-skills,trial}',
  'work/{detect,documents}/*',
  'work/{batches,notes,released,trace,validation}',
  'work/{permission/literal-calls,proof/judge,proof/excerpt,review/hunks}',
].map((pattern) => `${pattern}.test.ts`);

export default mergeConfig(everything, { test: { include, isolate: false } });
