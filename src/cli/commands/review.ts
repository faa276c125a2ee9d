import { join } from 'node:path';
import { openStore } from '../../git/snapshots/store.ts';
import { treeOfCommit } from '../../git/snapshots/trees.ts';
import { branchPoint } from '../../git/trunk.ts';
import { Refusal } from '../../io/errors.ts';
import { writeAtomic } from '../../io/files.ts';
import { copyOf } from '../../proof/copy.ts';
import { findingText } from '../../proof/wording.ts';
import { stateFolder } from '../../work/catalog/worktree.ts';
import { standingLine } from '../../work/driver/report.ts';
import type { TaskStatus } from '../../work/progress/status.ts';
import type { Packet } from '../../work/review/packet.ts';
import { subjectOf } from '../../work/review/subject.ts';
import { wholeNumber } from '../arguments.ts';
import { command } from '../command.ts';
import { proofOptions } from '../work-options.ts';

/** Within the two minutes that the client gives a shell command. */
const DEFAULT_BUDGET = 60;
/** The client cuts a command's output off at 30,000 characters. */
const MAX_SHOWN = 28_000;

const section = (title: string, lines: string[]): string[] =>
  lines.length > 0 ? ['', `## ${title}`, ...lines] : [];
const bullets = (lines: string[]): string[] => lines.map((line) => `- ${line}`);

function taskLines(task: TaskStatus): string[] {
  const followed = task.followed?.join(', ');
  return [
    standingLine(task),
    ...(task.testChange ? [`  A test was called wrong: ${task.testChange}`] : []),
    ...(followed ? [`  Changed to expect new behaviour: ${followed}`] : []),
  ];
}

function gapLines({ hunks, survivors, checks }: Packet): string[] {
  const { checked, notReached, unusable } = hunks;
  if (checks.length === 0)
    return [
      'Not tried: no check was run. `--check <command>` names one, which runs the code under review.',
    ];
  const named = checks.map((check) => `\`${check}\``).join(', ');
  const isEmpty = checked + survivors.length + notReached.length === 0;
  return [
    isEmpty
      ? 'The change has no function or hunk to put a fault into.'
      : `Faults were put in one at a time, and ${named} noticed ${checked} of ${checked + survivors.length}.`,
    ...bullets(survivors.map(({ message }) => message)),
    ...unusable.map(
      (check) => `\`${check}\` fails in a copy even with the whole change, so it was not asked.`,
    ),
    ...(notReached.length > 0 ? [`Not reached: ${notReached.join(', ')}`] : []),
  ];
}

function factLines(packet: Packet): string[] {
  const { title, base, head, purpose, documents, criteria, changedTests } = packet;
  const covered = ({ id, text, coveredBy }: Packet['criteria'][number]) =>
    `${id} ${text} (${coveredBy.join(', ') || 'no task'})`;
  return [
    `# Review of ${title}, since ${base.slice(0, 7)}`,
    ...(packet.findings.length > 0
      ? ['Read these first:', ...bullets(packet.findings.map(findingText)), '']
      : []),
    ...(head
      ? [`It is not checked out. Read its files with \`git show ${head.slice(0, 12)}:<path>\`.`]
      : []),
    ...(purpose ? [`Goal: ${purpose}`] : []),
    ...(documents.length > 0 ? [`Documents: ${documents.join(', ')}`] : []),
    ...section(
      'Criteria',
      criteria.length > 0 ? bullets(criteria.map(covered)) : ['None are written down.'],
    ),
    ...section('Tasks', packet.tasks.flatMap(taskLines)),
    ...section(
      'Changed tests',
      bullets(changedTests.map(({ path, change }) => `${path} (${change})`)),
    ),
    ...section('Files that no task lists', bullets(packet.outOfScope)),
    ...section('Lessons about these files', bullets(packet.lessons)),
    ...section('What no test notices', gapLines(packet)),
  ];
}

function packetText(packet: Packet, root: string): string {
  const facts = factLines(packet).join('\n');
  if (facts.length + packet.diff.length <= MAX_SHOWN)
    return `${facts}\n\n## Diff\n${packet.diff.trimEnd()}`;
  const file = join(stateFolder(root), 'review.diff');
  writeAtomic(file, packet.diff);
  return `${facts}\n\n## Diff\nIt has ${packet.diff.split('\n').length} lines. Read all of ${file}`;
}

export const commands = [
  command({
    name: 'review',
    args: '[work, branch or pull request]',
    summary:
      "Prepare a reviewer's packet: the diff, criteria, findings, and the faults that no test notices",
    options: {
      base: { value: 'ref', help: 'Compare with this (default: where the work or branch began)' },
      check: {
        value: 'command',
        repeatable: true,
        help: "Try each fault on this (default: the tasks' checks, or the project's tests)",
      },
      budget: {
        value: 'seconds',
        help: `The time for trying faults (default: ${DEFAULT_BUDGET})`,
      },
    },
    async run({ args: [target], options, host }) {
      const budget = wholeNumber('--budget', options.budget) ?? DEFAULT_BUDGET;
      const found = subjectOf(host, target);
      const { root, head } = found;
      const base = options.base ? branchPoint(root, options.base, head) : found.base;
      const subject = { ...found, base, checks: options.check ?? found.checks };

      const proof = await proofOptions({ host, options: {} });
      const store = openStore(root, host.env);
      const copy = store && copyOf(store, root, proof, head && treeOfCommit(store, head));
      if (!copy) throw new Refusal('git cannot read this repository. Run `git status` to see why.');
      try {
        // Loaded on first use, since the permission hook carries this file and grades nothing.
        const { packetFor } = await import('../../work/review/packet.ts');
        const packet = await packetFor(copy, subject, proof, budget);
        return { json: packet, text: packetText(packet, root) };
      } finally {
        copy.close();
      }
    },
  }),
];
