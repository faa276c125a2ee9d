import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import { deliverableCheckout } from '../../git/commits/branch.ts';
import {
  type CommitRequest,
  commitFacts,
  createCommit,
  describeRisky,
} from '../../git/commits/commit.ts';
import type { ChangedFile } from '../../git/files.ts';
import { UsageError } from '../../io/errors.ts';
import { realPath } from '../../io/files.ts';
import { activeOrNothing } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { trailersFor } from '../../work/progress/commits.ts';
import { type Call, command } from '../command.ts';

const MAX_LISTED = 40;

const selection = {
  'staged-only': { help: 'Commit what is staged, and stage nothing' },
  amend: { help: 'Replace your own last commit, if it is not pushed' },
  ticket: {
    value: 'ref',
    repeatable: true,
    help: 'A ticket, issue or pull request that the commit belongs to',
  },
} as const;

async function prepare({ args, options, host }: Call<typeof selection>) {
  if (options['staged-only'] && args.length > 0)
    throw new UsageError('Give paths or --staged-only, not both.');
  const checkout = deliverableCheckout(host, (await loadConfig(host)).config);
  const work = activeOrNothing(workRoot(host));
  const request: CommitRequest = {
    paths: args.map((path) => resolve(realPath(host.cwd), path)),
    stagedOnly: options['staged-only'],
    amend: options.amend,
    about: options.ticket?.join(' '),
    trailersFor: work && ((files) => trailersFor(work, files)),
  };
  return { checkout, request };
}

const fileLine = ({ path, added, deleted }: ChangedFile): string =>
  `  ${deleted ? 'deleted' : added ? 'new' : 'changed'} ${path}`;

export const commands = [
  command({
    name: 'commit facts',
    args: '[paths...]',
    summary: 'Show what would be committed, the habits to follow, and any reason to stop',
    options: selection,
    async run(call) {
      const { checkout, request } = await prepare(call);
      const facts = commitFacts(checkout, request);
      const { files, habits, trailers } = facts;
      const text = [
        `Branch ${facts.branch}:`,
        ...files.slice(0, MAX_LISTED).map(fileLine),
        files.length > MAX_LISTED && `  and ${files.length - MAX_LISTED} more`,
        habits.conventional
          ? `Suggested type: ${facts.suggestedType}`
          : 'Titles here carry no conventional type.',
        habits.scopes.length > 0 && `Scopes in use: ${habits.scopes.join(', ')}`,
        ...habits.recentTitles.map((title) => `Recent: ${title}`),
        trailers.length > 0 && `Added to the message for you: ${trailers.join(', ')}`,
        facts.previousMessage && `Message to replace:\n${facts.previousMessage}`,
        ...[...facts.warnings, ...describeRisky(facts.risky)].map(
          (warning) => `Warning: ${warning}`,
        ),
      ];
      return { json: facts, text: text.filter(Boolean).join('\n') };
    },
  }),
  command({
    name: 'commit create',
    args: '[paths...]',
    summary: 'Stage the paths (default: every change) and commit them with the message on stdin',
    options: {
      ...selection,
      message: { value: 'text', help: 'The message, instead of stdin' },
      type: { value: 'type', help: "Set the title's conventional type" },
      'allow-risky': { help: 'Include files that look like secrets or build products' },
    },
    async run(call) {
      const { message, type, 'allow-risky': allowRisky } = call.options;
      if (type !== undefined && !/^[a-z]+$/.test(type))
        throw new UsageError(`--type takes a word such as feat or fix (was "${type}").`);
      const { checkout, request } = await prepare(call);
      const made = createCommit(checkout, request, {
        message: message ?? call.readStdin(),
        type,
        allowRisky,
        env: call.host.env,
      });
      return { json: made, text: [`Committed ${made.commit}`, ...made.warnings].join('\n') };
    },
  }),
];
