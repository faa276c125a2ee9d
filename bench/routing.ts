import { resolve } from 'node:path';
import { Refusal } from '../src/io/errors.ts';
import { writeOut } from '../src/io/stdout.ts';
import { readCases, taughtSkills } from './routing/cases.ts';
import { report } from './routing/report.ts';

const [folder, ...extra] = process.argv.slice(2);

if (!folder || folder.startsWith('-') || extra.length > 0) {
  writeOut(2, 'Usage: npm run bench:routing -- <folder with skills.jsonl and prompts.jsonl>\n');
  process.exit(2);
}

try {
  // npm runs scripts in the package's root, and keeps the person's own folder in INIT_CWD.
  const path = resolve(process.env.INIT_CWD ?? '.', folder);
  const { skills, cases } = readCases(path);
  writeOut(1, report(skills, cases, taughtSkills(path, skills)));
} catch (error) {
  if (!(error instanceof Refusal)) throw error;
  writeOut(2, `${error.message}\n`);
  process.exit(1);
}
