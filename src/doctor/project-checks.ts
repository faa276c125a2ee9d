import { join } from 'node:path';
import { loadConfig } from '../config/load.ts';
import { messageOf } from '../io/errors.ts';
import { isFolder } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { activeWork } from '../work/catalog/active.ts';
import { whyMissing } from '../work/catalog/missing-work.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { orphansAmong, readLessons } from '../work/notes/lessons.ts';
import { hasOpenSpec, INSTALL_OPENSPEC } from '../work/openspec/cli.ts';
import { type Finding, note, problem } from './installation-checks.ts';

export async function checkConfiguration(host: Host): Promise<Finding[]> {
  const { problems } = await loadConfig(host);
  return problems.map(({ message, key, file }) =>
    problem(
      message,
      key ? `Correct or remove ${key} in ${file}` : `Correct ${file}; until then it is ignored.`,
    ),
  );
}

export function checkWork(host: Host): Finding[] {
  const root = workRoot(host);
  const findings: Finding[] = [];
  try {
    const active = activeWork(root);
    if (active && !active.work)
      findings.push(problem(whyMissing(active), 'Run: workflow work --clear'));
  } catch (error) {
    findings.push(problem(messageOf(error), 'Choose the work again: workflow work <name>'));
  }
  if (isFolder(join(root, 'openspec')) && !hasOpenSpec(root, host.env)) {
    findings.push(
      note('The project uses OpenSpec, but its CLI is not installed.', `Run: ${INSTALL_OPENSPEC}`),
    );
  }
  return findings;
}

export function checkLessons(host: Host): Finding[] {
  const root = workRoot(host);
  const { lessons, problems } = readLessons(root);
  const orphans = orphansAmong(root, lessons).map(({ id, files }) =>
    note(
      `The lesson ${id} is about ${files.join(', ')}, where there is no file any more.`,
      `Correct its files, or run: workflow lesson remove ${id}`,
    ),
  );
  return [...problems.map((message) => problem(message, 'Correct or delete it.')), ...orphans];
}
