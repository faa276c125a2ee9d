import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Playground, playground, pluginRoot } from '../../scripts/playground.ts';
import { writeAtomic } from '../../src/io/files.ts';

/** Varied technical English to make skills from: the compiler's comments on the DOM. */
const sentences = [
  ...new Set(
    readFileSync(join(pluginRoot, 'node_modules/typescript/lib/lib.dom.d.ts'), 'utf8').match(
      /(?<= \* )The .{60,300}/g,
    ),
  ),
].map((sentence) => sentence.replace(/[*`]/g, ''));

export const prose = (from: number, amount: number): string =>
  Array.from({ length: amount }, (_, index) => sentences[(from + index) % sentences.length]).join(
    ' ',
  );

/** A repository on main with skills, a rule for every tenth of them, and active work. */
export function projectWith(skills: number, tasks: number): Playground {
  const ground = playground();
  const write = (path: string, text: string) => writeAtomic(join(ground.project, path), text);
  const rules: Record<string, object> = {};
  for (let number = 0; number < skills; number++) {
    const name = `skill-${number}`;
    const description = JSON.stringify(prose(number * 9, 3));
    write(
      `.claude/skills/${name}/SKILL.md`,
      `---\nname: ${name}\ndescription: ${description}\n---\n${prose(number * 9 + 3, 20)}\n`,
    );
    if (number % 10 > 0) continue;
    rules[name] = {
      promptTriggers: {
        keywords: [`topic${number}`],
        intentPatterns: [`(create|add).*?widget${number}`],
      },
      fileTriggers: { pathPatterns: [`area${number}/**/*.py`] },
    };
  }
  write('.claude/skills/skill-rules.json', JSON.stringify({ skills: rules }));
  const task = (index: number) =>
    `- [${index < tasks / 2 ? 'x' : ' '}] [P1.${index + 1}] ${prose(index, 1)}\n  - files: \`src/${index}.py\`\n  - check: \`true\`\n`;
  write(
    'plans/work/tasks.md',
    `**Goal:** ${prose(0, 1)}\n\n${Array.from({ length: tasks }, (_, index) => task(index)).join('')}`,
  );
  write('src/app.py', 'limit = 1\n');
  ground.startRepository();
  for (const args of [
    ['work', 'work'],
    ['checkpoint', prose(0, 2)],
  ])
    ground.run('sh', [join(pluginRoot, 'bin/workflow'), ...args]);
  return ground;
}
