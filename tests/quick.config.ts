import { mergeConfig } from 'vitest/config';
import everything from './vitest.config.ts';

/** Tests that start few processes. Keep the whole under a minute on two cores. */
const include = [
  '{cli,config,io,plugin,view}/**',
  'feedback/{reminder,checkers/parsers,types/ledger}',
  'git/{guard,shell}/**',
  'skills/{activation,advisor}/**',
  'skills/authoring/{lint-*,own-skills,trial}',
  'work/{detect,documents,restore}/**',
  'work/{batches,notes,released,trace,validation}',
  'work/{permission/literal-calls,proof/judge,proof/excerpt,review/hunks}',
].map((pattern) => `${pattern.replace(/\*\*$/, '**/*')}.test.ts`);

export default mergeConfig(everything, { test: { include } });
