import { join } from 'node:path';
import { UsageError } from '../../../io/errors.ts';
import type { Host } from '../../../io/host.ts';
import { oneLine } from '../../../io/text.ts';
import { checkDescription } from '../lint/description.ts';
import { documentOf, nameAsYaml } from '../lint/document.ts';
import { checkMachinePaths } from '../lint/machine-paths.ts';
import { filesUnder } from '../skill-files.ts';
import type { Kind } from '../vocabulary.ts';
import { checkNewName, createFiles, fromTemplate, rootOf, type Scope } from './place.ts';

/** Opens each line of a template that is still to be written. */
export const PLACEHOLDER = 'TODO(author):';

export interface Blueprint {
  name: string;
  scope: Scope;
  description?: string;
}

/** The client would end the front matter at three hyphens, even between quotes. */
const asYaml = (text: string): string => JSON.stringify(text).replaceAll('---', '\\x2d\\x2d\\x2d');

function valuesFor(kind: Kind, { name, description }: Blueprint): Record<string, string> {
  const topic = name.replace(/[-:/]/g, ' ');
  const placeholder = `${PLACEHOLDER} say what it does.${kind === 'command' ? '' : ` Use when the task is about ${topic}.`}`;
  const text = asYaml(oneLine(description ?? placeholder));
  const draft = documentOf(kind, name, `---\ndescription: ${text}\n---\n`, {});
  const fault = [...checkDescription(draft), ...checkMachinePaths(draft.head, false)].find(
    ({ advice }) => !advice,
  );
  if (fault) throw new UsageError(`${fault.description} ${Object.values(fault.fix)[0]}`);
  return {
    name: nameAsYaml(name),
    title: topic.charAt(0).toUpperCase() + topic.slice(1),
    description: text,
  };
}

export function scaffoldSkill(
  host: Host,
  blueprint: Blueprint,
  shape: 'simple' | 'router',
): string[] {
  const { name, scope } = blueprint;
  checkNewName(name, 'skill', scope === 'plugin');
  const values = valuesFor('skill', blueprint);
  const folder = join(rootOf(host, scope), 'skills', name);
  const source = `skill-authoring/templates/${shape}`;
  // Stored under another name, so that no tool takes the template for a skill.
  const files = filesUnder(join(host.pluginRoot, 'skills', source)).map((path) => [
    join(folder, path === 'skill.template.md' ? 'SKILL.md' : path),
    fromTemplate(host, `${source}/${path}`, values),
  ]);
  return createFiles(Object.fromEntries(files.sort()));
}

/** `git:sync` and `git/sync` both make commands/git/sync.md. */
export function scaffoldCommand(host: Host, blueprint: Blueprint): string[] {
  const parts = blueprint.name.split(/[:/]/);
  for (const part of parts)
    checkNewName(part, 'command', parts.length > 1 || blueprint.scope === 'plugin');
  const text = fromTemplate(
    host,
    'command-authoring/templates/command.md',
    valuesFor('command', blueprint),
  );
  return createFiles({ [`${join(rootOf(host, blueprint.scope), 'commands', ...parts)}.md`]: text });
}

export function scaffoldAgent(host: Host, blueprint: Blueprint): string[] {
  checkNewName(blueprint.name, 'agent', false);
  const text = fromTemplate(
    host,
    'skill-authoring/templates/agent.md',
    valuesFor('agent', blueprint),
  );
  return createFiles({
    [join(rootOf(host, blueprint.scope), 'agents', `${blueprint.name}.md`)]: text,
  });
}
