import { join } from 'node:path';
import { topOf } from '../git/repository.ts';
import { relativePath } from '../io/files.ts';
import type { Finding } from '../proof/finding.ts';
import { asText, capped, findingItem } from './markdown-text.ts';

/** A task, a gate or a change, with its standing. */
export interface Graded {
  title: string;
  /** The folder that its findings' paths start from. */
  root: string;
  standing: string;
  why: string;
  findings: Finding[];
  limits?: string[];
}

const LEVELS: Partial<Record<Finding['kind'], string>> = {
  removed: 'notice',
  adapted: 'notice',
  followed: 'notice',
};

const asMessage = (text: string): string =>
  text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A');
const asProperty = (text: string): string =>
  asMessage(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** The runner obeys such lines, and a test's name or output could hold one. */
export const withoutCommands = (text: string): string =>
  text.replace(/^(\s*):(?=:)/gm, '$1: ').replaceAll('##[', '## [');

function command(level: string, message: string, properties: Record<string, unknown>): string {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  const listed = given.map(([name, value]) => `${name}=${asProperty(String(value))}`);
  return `::${level} ${listed.join(',')}::${asMessage(message)}`;
}

export function annotationsOf({ title, root, standing, why, findings }: Graded): string[] {
  const top = topOf(root);
  const isRefused = standing !== 'proven' && standing !== 'checked';
  const onLines = findings.map(({ kind, message, file, line }) => {
    const isCause = isRefused && (kind === 'bent' || kind === 'dropped');
    const place = { file: file && relativePath(top, join(root, file)), line };
    return command(isCause ? 'error' : (LEVELS[kind] ?? 'warning'), message, {
      ...place,
      title: kind,
    });
  });
  return isRefused
    ? [command('error', why, { title: `${title}: ${standing}` }), ...onLines]
    : onLines;
}

export function stepSummaryOf(graded: Graded[]): string {
  const sections = graded.flatMap(({ title, standing, why, findings, limits = [] }) => [
    `**${standing}** (${asText(title)}): ${asText(why)}`,
    capped(findings.map(findingItem)).join('\n'),
    ...limits.map((limit) => asText(limit)),
  ]);
  const body = graded.length > 0 ? sections.filter(Boolean) : ['There was nothing to grade.'];
  return `${['## Proof', ...body].join('\n\n')}\n`;
}
