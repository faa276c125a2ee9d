import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Playground, playground, pluginRoot } from '../scripts/playground.ts';
import { median, timed } from './checkers/measure.ts';
import { GNU_TIME } from './hooks/measure.ts';

const FILES = 20;
const SECONDS_EACH = 0.5;
const ROUNDS = 3;
const CHECK = 'node --test';
const NOISY_CHECK = `${CHECK}; code=$?; yes 'a line of output' | head -c 100000000; exit $code`;

const testOf = (index: number, more = ''): string => `import assert from 'node:assert';
import test from 'node:test';
import { step } from '../step.mjs';
test('slow ${index}', () => new Promise((done) => setTimeout(done, ${SECONDS_EACH * 1000})));
${more}`;

/** A suite of equally slow files, and a fix whose test is in one of them. */
function prepare(ground: Playground): void {
  for (let index = 0; index < FILES; index++)
    ground.write({ [`test/${index}.test.mjs`]: testOf(index) });
  ground.write({ 'step.mjs': 'export const step = (x) => x;\n' });
  ground.startRepository();
  ground.write({
    'step.mjs': 'export const step = (x) => x + 1;\n',
    'test/0.test.mjs': testOf(0, "test('steps', () => assert.equal(step(1), 2));\n"),
  });
}

/** What a whole proof costs: in runs of the suite, and in memory when the check prints a lot. */
export function benchProveCost(): void {
  const ground = playground();
  function prove(check: string, ...launcher: string[]): void {
    const words = [...launcher, join(pluginRoot, 'bin/workflow'), 'prove', '--check', check];
    const { stdout } = ground.run('env', words);
    if (!stdout.startsWith('proven')) throw new Error(`prove answered: ${stdout}`);
  }
  try {
    prepare(ground);
    const ratios = Array.from({ length: ROUNDS }, () => {
      const suite = timed(() => ground.run('sh', ['-c', CHECK]));
      return timed(() => prove(CHECK)) / suite;
    });
    console.log(`A whole proof takes ${median(ratios).toFixed(2)} runs of the suite.`);
    if (!existsSync(GNU_TIME)) {
      console.log(`Memory needs ${GNU_TIME}.\n`);
      return;
    }
    const peakFile = join(ground.home, 'peak');
    prove(NOISY_CHECK, GNU_TIME, '-f%M', `-o${peakFile}`);
    const megabytes = Number(readFileSync(peakFile, 'utf8')) / 1024;
    console.log(`With 100 MB of output in each run, it peaks at ${megabytes.toFixed(0)} MB.\n`);
  } finally {
    ground.remove();
  }
}
