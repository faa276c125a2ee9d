import { loadConfig } from '../../config/load.ts';
import { withTemporaryStore } from '../../git/snapshots/store.ts';
import { Refusal, UsageError } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { isLimited } from '../../io/limit.ts';
import { count } from '../../io/text.ts';
import { likelyBuildOf } from '../../proof/build.ts';
import { type ProjectCopy, withCopy } from '../../proof/copy.ts';
import { baseFor } from '../../proof/default-base.ts';
import { findTestCommand } from '../../proof/detect/test-command.ts';
import { changedSince, proveSince, testChangeSince } from '../../proof/prove-since.ts';
import type { ProofOptions } from '../../proof/question.ts';
import { isRefused } from '../../proof/table.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { atHome } from '../../work/driver/task-worktree-owner.ts';
import { isPlanningFile } from '../../work/evidence/ownership.ts';
import { approvalHint } from '../approval-hint.ts';
import { type Call, command, type Outcome } from '../command.ts';
import { inActions } from '../github-actions.ts';
import { verdictJson, verdictLines } from '../verdict-view.ts';
import { proofOptions, testChangeOf, testChangeOption, timeoutOption } from '../work-options.ts';

const options = {
  base: {
    value: 'ref',
    help: 'Compare with this (default: the last commit, or the trunk if nothing is uncommitted)',
  },
  check: { value: 'command', help: "The command to run (default: the project's tests)" },
  ...testChangeOption,
  strict: { help: 'Exit 1 for checked too' },
  ...timeoutOption,
} as const;

/** Where `prove` runs, and what. The permission hook asks the same. */
export function checkToProve(host: Host, given: string | undefined) {
  if (given?.trim() === '') throw new UsageError('--check is empty. Give a command.');
  const root = workRoot(host);
  const found = given ? { root, check: given } : findTestCommand(root, host.cwd);
  if (found) return found;
  throw new Refusal(`No test command was found in ${root}. Name one with --check '<command>'.`);
}

async function approvalLines(host: Host, root: string, check: string): Promise<string[]> {
  if (isLimited()) return [];
  const { config } = await loadConfig(host);
  const needs = () => ({ commands: [check, ...likelyBuildOf(root, config.workflow.proof)] });
  const call = approvalHint(host, config, workRoot(atHome(host)), needs);
  return call ? [`To prove again without a prompt, first run: ${call}`] : [];
}

interface Request {
  root: string;
  check: string;
  testChange: string | undefined;
  proof: ProofOptions;
}

async function proveCopy(call: Call<typeof options>, head: ProjectCopy, request: Request) {
  const { root, check, testChange, proof } = request;
  const place = { root, head, isIgnored: isPlanningFile };
  const { commit, tree: base, subject } = baseFor(place, call.options.base);
  const files = changedSince({ ...place, base }).length;
  call.progress(`Proving ${subject} (${count(files, 'file')}) with \`${check}\``);

  const reason = testChange ?? (commit && testChangeSince(root, commit));
  const verdict = await proveSince({
    ...place,
    base,
    check,
    options: proof,
    allowsOldFailures: call.options.check === undefined,
    excuse: reason ? { reason } : undefined,
  });
  const text = [
    ...verdictLines(verdict, 'workflow prove', call.paint),
    ...(files === 0 ? ['To grade the last commit, run `workflow prove --base HEAD~1`.'] : []),
    ...(await approvalLines(call.host, root, check)),
  ];
  const failed = isRefused(verdict) || (call.options.strict && verdict.standing === 'checked');
  const json = { ...verdictJson(verdict), base: commit ?? null };
  const outcome = { json, text: text.join('\n'), failed };
  return inActions(call, outcome, [{ title: subject, root, ...verdict }]);
}

async function run(call: Call<typeof options>): Promise<Outcome> {
  const { root, check } = checkToProve(call.host, call.options.check);
  const testChange = testChangeOf(call);
  let runs = 0;
  const onRun = (title: string) => call.progress(`[${++runs}] ${title}`);
  const proof = { ...(await proofOptions(call)), onRun };
  return withTemporaryStore(root, call.host.env, (store) => {
    const action = (head: ProjectCopy | undefined) => {
      if (head) return proveCopy(call, head, { root, check, testChange, proof });
      throw new Refusal(`${root} is not in a git repository, so there is no change to prove.`);
    };
    return withCopy(root, proof, action, store);
  });
}

export const commands = [
  command({
    name: 'prove',
    summary: 'Grade any change by its tests, with no plan: proven, checked, weakened or failing',
    options,
    run,
  }),
];
