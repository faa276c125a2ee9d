import type { Config, HookSettings, WorkSettings } from './schema.ts';
import { PROTECTED_TRUNKS, TRUNKS } from './trunks.ts';

/** `npm run generate` copies these to super-claude-config.json. They keep the guards on even if that file is broken. */
export const defaultHooks: HookSettings = {
  gitCommitGuard: {
    enabled: true,
    protectedBranches: PROTECTED_TRUNKS,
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
    allowedBranches: TRUNKS,
    pattern: '',
  },
  gitHooksGuard: { enabled: true },
  rescue: { enabled: true, keepDays: 14, maxMegabytes: 100 },
  skillActivation: {
    enabled: true,
    automatic: true,
    learning: true,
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
  autoApprove: { enabled: true },
  taskReminder: { enabled: true },
  testWatch: { enabled: true },
  planOffer: { enabled: true },
  lessons: { enabled: true },
  liveView: { enabled: true },
  typeChecker: { enabled: true, timeout: 2000, engine: 'resident', idleTimeout: 900_000 },
  buildCheck: { enabled: true },
  formatOnStop: { enabled: false },
  errorHandlingReminder: { enabled: false },
};

const defaultWork: WorkSettings = {
  proof: { judge: [], work: [], build: '', reports: [] },
  agents: { implementerModel: '', reviewerModel: '' },
};

export const defaultConfig = (): Config =>
  structuredClone({
    workflow: { skills: {}, hooks: defaultHooks, ...defaultWork, languageServers: {} },
  });
