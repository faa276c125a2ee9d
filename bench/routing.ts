import { resolve } from 'node:path';
import { Refusal } from '../src/io/errors.ts';
import { writeOut } from '../src/io/stdout.ts';
import { readCases } from './routing/cases.ts';
import { report } from './routing/report.ts';

const [folder, ...extra] = process.argv.slice(2);

if (!folder || folder.startsWith('-') || extra.length > 0) {
  writeOut(2, 'Usage: npm run bench:routing -- <folder with skills.jsonl and prompts.jsonl>\n');
  process.exit(2);
}

try {
  // npm runs scripts in the package's root, and keeps the person's own folder in INIT_CWD.
  const { skills, cases } = readCases(resolve(process.env.INIT_CWD ?? '.', folder));
  writeOut(1, await report(skills, cases));
} catch (error) {
  if (!(error instanceof Refusal)) throw error;
  writeOut(2, `${error.message}\n`);
  process.exit(1);
}
