import type { HookSettings } from './schema.ts';

/** `npm run generate` copies these to super-claude-config.json. They keep the guards on even if that file is broken. */
export const defaultHooks: HookSettings = {
  gitCommitGuard: {
    enabled: true,
    protectedBranches: ['main', 'master'],
    bypassEnvVar: 'SKIP_COMMIT_GUARD',
  },
  branchNameValidator: {
    enabled: true,
    allowedPrefixes: [
      'feat',
      'fix',
      'chore',
      'docs',
      'test',
      'refactor',
      'perf',
      'build',
      'ci',
      'revert',
      'style',
    ],
    allowedBranches: ['main', 'master', 'develop'],
    pattern: '',
  },
  skillActivation: {
    enabled: true,
    automatic: true,
    maxSkillsPerPrompt: 3,
    priorityThreshold: 'low',
  },
  skillGuardrails: { enabled: true },
  promptAdvisor: {
    enabled: false,
    minScore: 0,
    maxRecommendations: 3,
    blacklist: [],
    favoriteCategories: [],
    showScores: false,
  },
  sessionChecklist: { enabled: true },
  planGuard: { enabled: true },
  autoCheckpoint: { enabled: true },
  typeChecker: { enabled: true, timeout: 2000, engine: 'resident', idleTimeout: 900_000 },
  buildCheck: { enabled: true },
  formatOnStop: { enabled: false },
  errorHandlingReminder: { enabled: false },
};
