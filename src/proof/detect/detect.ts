import { join } from 'node:path';
import { isFile, readText, statOf } from '../../io/files.ts';
import { node } from './node.ts';
import { go, java, make, python, ruby, rust } from './other-stacks.ts';
import { LAYERS, type Project } from './stack.ts';

export interface Detection {
  /** Every stack that was found, since a project can have several. */
  stacks: ({ stack: string } & Layers)[];
  /** The first command found for each layer; null where the project has none. */
  commands: Layers;
  /** Which of CODEMAP.yaml, .beads and .constitution exist. */
  extras: string[];
}

type Layers = Record<(typeof LAYERS)[number], string | null>;

const layers = (find: (layer: (typeof LAYERS)[number]) => string | false | null | undefined) =>
  Object.fromEntries(LAYERS.map((layer) => [layer, find(layer) || null])) as Layers;

export function detectProject(root: string): Detection {
  const project: Project = {
    root,
    has: (...names) => names.find((name) => statOf(join(root, name))),
    read: (...names) =>
      names.map((name) => (isFile(join(root, name)) ? readText(join(root, name)) : '')).join('\n'),
  };
  // Make comes first: a target is what the project chose, where a tool's usual command is only our guess.
  const stacks = Object.entries({ make, node, python, go, rust, ruby, java }).flatMap(
    ([stack, detect]) => {
      const commands = detect(project);
      return commands ? [{ stack, ...layers((layer) => commands[layer]) }] : [];
    },
  );
  return {
    stacks,
    commands: layers((layer) => stacks.find((stack) => stack[layer])?.[layer]),
    extras: ['CODEMAP.yaml', '.beads', '.constitution'].filter((name) => project.has(name)),
  };
}
