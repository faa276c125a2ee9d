import type { Config } from '../../config/schema.ts';
import type { Env } from '../../io/env.ts';
import { Refusal } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { headCommit } from '../history.ts';
import { isProtected } from '../protected.ts';
import { currentBranch, findRepository, type Repository } from '../repository.ts';

export interface Checkout extends Repository {
  branch: string;
  /** For git and gh. */
  env: Env;
}

export function currentCheckout(host: Host): Checkout {
  const repository = findRepository(host.cwd);
  if (!repository)
    throw new Refusal('This is not a git repository. Run `git init`, or change to one.');
  const branch = currentBranch(repository);
  if (!branch) {
    throw new Refusal(
      'HEAD is detached. Finish any rebase, or keep your work on a branch: `git switch -c feat/<description>`.',
    );
  }
  return { ...repository, branch, env: host.env };
}

/** The branch to commit on or push. The commit guard's settings apply as they do to git itself. */
export function deliverableCheckout(host: Host, config: Config): Checkout {
  const checkout = currentCheckout(host);
  const { root, branch } = checkout;
  const { enabled, protectedBranches, bypassEnvVar } = config.workflow.hooks.gitCommitGuard;
  const isGuarded =
    enabled && host.env[bypassEnvVar] !== 'true' && isProtected(branch, protectedBranches);
  // A repository's first commit has nowhere else to go.
  if (isGuarded && headCommit(root)) {
    throw new Refusal(
      `${branch} is protected. Move to a branch first, which keeps your changes: \`git switch -c feat/<description>\`.`,
    );
  }
  return checkout;
}
