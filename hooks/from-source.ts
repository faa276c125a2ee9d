// Runs an entry script that has no compiled copy yet, and makes one for next time.
import { join } from 'node:path';
import { compileOnSecondUse } from '../src/hooks/runtime/compile.ts';
import { messageOf } from '../src/io/errors.ts';

const [name = '', folder = '', stamp = ''] = process.argv.splice(2, 3);
const entry = join(import.meta.dirname, `${name}.ts`);
const root = process.env.WORKFLOW_ROOT;

// Without a data folder, the launcher names one at the top of the disk.
// The client ends a SessionEnd hook after 1.5 s, which compiling could use up.
if (folder !== '/compiled' && name !== 'session-end')
  await compileOnSecondUse(entry, join(folder, name), stamp, { isWhole: name === 'cli' });
try {
  await import(entry);
} catch (error) {
  if (name === 'status' || name === 'cli') throw error;
  // With no jobs, the runtime only reports the fault: once, and without blocking anything.
  const { runHook } = await import('../src/hooks/runtime/run.ts');
  const fault = `A hook could not be loaded: ${messageOf(error)}. Fix: run npm ci --ignore-scripts in ${root}`;
  await runHook([{ name: 'Loading', run: (_, { warn }) => void warn(fault) }]);
}
