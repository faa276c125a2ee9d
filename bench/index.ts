// npm run bench [-- hooks [checkout] | prove | proof | typecheck | history <checkout> | turns <checkout>]
import { cpus } from 'node:os';
import { benchHistory } from './history.ts';
import { benchHooks } from './hooks/cases.ts';
import { benchProof } from './proof.ts';
import { benchProveCost } from './prove-cost.ts';
import { benchTurns } from './turns.ts';
import { benchTypecheck } from './typecheck.ts';

const [only, ...rest] = process.argv.slice(2);

console.log(
  `${process.platform} ${process.arch}, ${cpus().length} cores (${cpus()[0]?.model}), Bun ${process.versions.bun}\n`,
);
const parts = {
  hooks: () => benchHooks(rest[0]),
  prove: benchProveCost,
  proof: benchProof,
  typecheck: benchTypecheck,
};
for (const [name, bench] of Object.entries(parts)) if (!only || only === name) await bench();
if (only === 'history') benchHistory(rest);
if (only === 'turns') benchTurns(rest[0]);
