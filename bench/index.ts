// npm run bench [-- hooks | typecheck]
import { cpus } from 'node:os';
import { benchHooks } from './hooks/cases.ts';
import { benchTypecheck } from './typecheck.ts';

const [only] = process.argv.slice(2);

console.log(
  `${process.platform} ${process.arch}, ${cpus().length} cores (${cpus()[0]?.model}), Bun ${process.versions.bun}\n`,
);
if (only !== 'typecheck') benchHooks();
if (only !== 'hooks') await benchTypecheck();
