import { extname, join } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { isFile, stampOf } from '../../../io/files.ts';
import { Disk } from '../disk.ts';
import { type Language, sectionOf } from '../lsp/checker.ts';
import { filesBelow } from '../walk.ts';
import { type ConfiguredAssignment, hasEnding } from './detect.ts';
import { likelyUsers } from './impact.ts';

/** The protocol's names for languages, where they are not the file's ending. */
const LANGUAGE_IDS: Record<string, string> = {
  cc: 'cpp',
  cs: 'csharp',
  cxx: 'cpp',
  ex: 'elixir',
  h: 'c',
  hpp: 'cpp',
  hs: 'haskell',
  js: 'javascript',
  jsx: 'javascriptreact',
  kt: 'kotlin',
  md: 'markdown',
  py: 'python',
  rb: 'ruby',
  rs: 'rust',
  sh: 'shellscript',
  ts: 'typescript',
  tsx: 'typescriptreact',
  yml: 'yaml',
};

/** A language of which nothing is known but the server that the user named for it. */
export function configuredLanguage(assignment: ConfiguredAssignment, env: Env): Language {
  const { name, root, server } = assignment;
  const disk = new Disk((file) => hasEnding(file, server));
  const sources = () => filesBelow(disk, root).filter((file) => hasEnding(file, server));
  const markers = (server.rootMarkers ?? []).map((marker) => join(root, marker));

  function languageIdOf(file: string): string {
    const ending = extname(file).slice(1);
    return server.languageId ?? LANGUAGE_IDS[ending] ?? ending;
  }

  return {
    disk,
    server: {
      name,
      root,
      env,
      cwd: root,
      command: server.command,
      initializationOptions: server.initializationOptions,
      settingsFor: (section) => sectionOf(server.settings ?? {}, section),
      languageIdOf,
    },
    settingsStamp: () => [server.command[0] ?? '', ...markers].filter(isFile).map(stampOf).join(),
    sources,
    includes: () => true,
    affectedBy: (file, before, session) => likelyUsers({ file, before }, sources(), disk, session),
    guessesAffected: true,
  };
}
