import { join } from 'node:path';
import { isFolder, namesIn, readText } from '../../io/files.ts';
import { oneLine } from '../../io/text.ts';
import type { Work } from '../catalog/layouts.ts';
import { linesOf, sectionsOf } from '../documents/markdown.ts';

export interface Scenario {
  /** Its title in kebab case, after its requirement's where two share a title. */
  id: string;
  title: string;
  text: string;
  /** A modified requirement repeats the scenarios that it leaves as they are. */
  isUnchanged: boolean;
  file: string;
  line: number;
}

/** Like kebab case, in any script. */
export const slugOf = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '-')
    .replace(/^-|-$/g, '');

const afterColon = (title: string): string => title.replace(/^\w+\s*:\s*/, '');

function specsIn(folder: string, path = ''): string[] {
  return namesIn(join(folder, path)).flatMap((name) => {
    if (isFolder(join(folder, path, name))) return specsIn(folder, join(path, name));
    return name.toLowerCase() === 'spec.md' ? join(path, name) : [];
  });
}

function scenariosIn(file: string) {
  const lines = linesOf(readText(file) ?? '');
  const removed = new Set(sectionsOf(lines, /^removed requirements$/).flatMap(({ body }) => body));
  const requirements = sectionsOf(lines, /^requirement\b/).filter(
    ({ heading }) => !removed.has(heading),
  );
  return requirements.flatMap((requirement) =>
    sectionsOf(requirement.body, /^scenario\b/).map(({ title, heading, body }) => ({
      requirement: afterColon(requirement.title),
      title: afterColon(title),
      steps: oneLine(body.map(({ text }) => text.replace(/^\s*[-*+] |\*\*/g, '')).join(' ')),
      file,
      line: heading.number,
    })),
  );
}

/** An OpenSpec change's acceptance criteria. */
export function scenariosOf({ layout, root, store = root, folder }: Work): Scenario[] {
  if (layout !== 'openspec') return [];
  const found = specsIn(join(folder, 'specs')).flatMap((path) => {
    const current = scenariosIn(join(store, 'openspec', 'specs', path));
    return scenariosIn(join(folder, 'specs', path)).map((scenario) => ({
      ...scenario,
      isUnchanged: current.some(
        ({ title, steps }) => title === scenario.title && steps === scenario.steps,
      ),
    }));
  });
  return found.map(({ requirement, steps, ...scenario }) => {
    const isShared = found.filter(({ title }) => title === scenario.title).length > 1;
    const id = slugOf(isShared ? `${requirement} ${scenario.title}` : scenario.title);
    return { ...scenario, id, text: `${scenario.title}: ${steps}` };
  });
}
