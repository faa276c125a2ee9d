import { join } from 'node:path';
import type { Env } from '../../io/env.ts';
import { messageOf, Refusal } from '../../io/errors.ts';
import { isFolder, namesIn, relativePath, rewriteText } from '../../io/files.ts';
import { deactivate } from '../catalog/active.ts';
import { changeArchive, fileIn, type Work } from '../catalog/layouts.ts';
import { type CHANGELOG_SECTIONS, sectionFor, withChangelogEntry } from './changelog.ts';
import { runOpenSpec } from './cli.ts';

interface ArchiveOptions {
  env: Env;
  skipSpecs?: boolean;
  entry?: string;
  section?: (typeof CHANGELOG_SECTIONS)[number];
}

/**
 * Has OpenSpec archive the change and merge its specs.
 * Only then is the changelog written and the change cleared.
 */
export function archiveChange(
  { root, name, folder }: Work,
  options: ArchiveOptions,
): { path: string; problems: string[] } {
  const archive = changeArchive(root);
  const earlier = namesIn(archive);
  const run = runOpenSpec(root, options.env, [
    'archive',
    '--yes',
    ...(options.skipSpecs ? ['--skip-specs'] : []),
    '--',
    name,
  ]);
  // OpenSpec can give up with exit code 0, so the folder is what tells.
  if (isFolder(folder)) throw new Refusal(`OpenSpec did not archive ${name}:\n${run.output}`);
  deactivate(root, name);

  const problems: string[] = [];
  const entry =
    options.entry ?? name.replaceAll('-', ' ').replace(/^./, (letter) => letter.toUpperCase());
  try {
    const changelog = fileIn(root, 'CHANGELOG.md') ?? join(root, 'CHANGELOG.md');
    rewriteText(changelog, (text) =>
      withChangelogEntry(text, options.section ?? sectionFor(name), entry),
    );
  } catch (error) {
    problems.push(`Add "${entry}" to the changelog yourself: ${messageOf(error)}`);
  }
  const validation = runOpenSpec(root, options.env, [
    'validate',
    '--specs',
    '--strict',
    '--no-interactive',
  ]);
  if (!validation.ok)
    problems.push(`The specs do not validate after the merge:\n${validation.output}`);
  const archived = namesIn(archive).find((found) => !earlier.includes(found)) ?? '';
  return { path: relativePath(root, join(archive, archived)), problems };
}
