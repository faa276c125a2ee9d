import { isAbsolute } from 'node:path';
import { type } from 'arktype';
import { isRegExp } from '../io/text.ts';

const names = type('string[]');
const atLeastOne = type('number.integer >= 1');
const priorityWord = type("'critical' | 'high' | 'medium' | 'low'");
const enabled = 'boolean';

/** Every option of every hook. `npm run generate` writes the JSON Schema from these. */
export const hookOptions = {
  gitCommitGuard: {
    enabled,
    protectedBranches: names,
    bypassEnvVar: type(/^[A-Za-z_]\w*$/).describe('a variable name'),
  },
  branchNameValidator: {
    enabled,
    allowedPrefixes: names,
    allowedBranches: names,
    pattern: type('string').narrow(
      (pattern, context) => isRegExp(pattern) || context.mustBe('a regular expression'),
    ),
  },
  gitHooksGuard: { enabled },
  rescue: { enabled, keepDays: atLeastOne, maxMegabytes: atLeastOne },
  skillActivation: {
    enabled,
    automatic: 'boolean',
    learning: 'boolean',
    maxSkillsPerPrompt: type('number.integer >= 0'),
    priorityThreshold: priorityWord,
  },
  skillGuardrails: { enabled },
  promptAdvisor: {
    enabled,
    minScore: type('number >= 0'),
    maxRecommendations: type('number.integer >= 0'),
    blacklist: names,
    favoriteCategories: names,
    showScores: 'boolean',
  },
  sessionChecklist: { enabled },
  planGuard: { enabled },
  autoCheckpoint: { enabled },
  autoApprove: { enabled },
  taskReminder: { enabled },
  testWatch: { enabled },
  planOffer: { enabled },
  lessons: { enabled },
  liveView: { enabled },
  typeChecker: {
    enabled,
    timeout: atLeastOne,
    engine: type("'resident' | 'tsc-files'"),
    idleTimeout: atLeastOne,
  },
  buildCheck: { enabled },
  formatOnStop: { enabled },
  errorHandlingReminder: { enabled },
} as const;

/** What stands beside `hooks` and `skills` in our own section. */
export const workOptions = {
  proof: { judge: names, work: names, build: 'string', reports: names },
  agents: { implementerModel: 'string', reviewerModel: 'string' },
} as const;

/** A relative path would be looked up in the project, which could then supply the program. */
const startsOutsideProject = ([program = '']: string[]): boolean =>
  isAbsolute(program) || /^[^\\/]+$/.test(program);

/** One entry of `languageServers`. Only `command` and `extensions` are required. */
export const languageServerOptions = {
  command: names.narrow(
    (words, context) =>
      startsOutsideProject(words) ||
      context.mustBe('a list that starts with the name or the absolute path of a program'),
  ),
  extensions: names.narrow(
    (endings, context) =>
      (endings.length > 0 && endings.every((ending) => /^\.[^\\/*]+$/.test(ending))) ||
      context.mustBe('a list of endings such as ".go"'),
  ),
  languageId: 'string',
  rootMarkers: names,
  initializationOptions: type('Record<string, unknown>'),
  settings: type('Record<string, unknown>'),
} as const;

export const REQUIRED_OF_SERVER = ['command', 'extensions'] as const;

/** The keys of one skill's settings. From `type` on, they are those of a rule in `skill-rules.json`. */
export const skillOptions = {
  enabled,
  autoActivate: 'boolean',
  description: 'string',
  priority: priorityWord.or('number'),
  maxConcurrent: type('number.integer >= 0'),
  triggers: { keywords: names, patterns: names, commands: names },
  type: 'string',
  enforcement: type("'suggest' | 'warn' | 'block'"),
  blockMessage: 'string',
  fileTriggers: {
    pathPatterns: names,
    pathExclusions: names,
    contentPatterns: names,
    createOnly: 'boolean',
  },
  skipConditions: {
    sessionTracking: 'boolean',
    sessionSkillUsed: 'boolean',
    fileMarkers: names,
    envVars: names,
    envOverride: 'string',
  },
} as const;

type DeepPartial<T> = T extends unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: DeepPartial<T[Key]> }
    : T;

export type HookSettings = type.infer<typeof hookOptions>;
export type WorkSettings = type.infer<typeof workOptions>;
export type ProofSettings = WorkSettings['proof'];
export type HookName = keyof HookSettings;
export type SkillSettings = DeepPartial<type.infer<typeof skillOptions>>;

type ServerOptions = type.infer<typeof languageServerOptions>;
export type LanguageServer = Partial<ServerOptions> &
  Pick<ServerOptions, (typeof REQUIRED_OF_SERVER)[number]>;
export type LanguageServers = Record<string, LanguageServer>;

interface Section<Hooks> {
  skills: Record<string, SkillSettings>;
  hooks: Hooks;
}

type OwnSection = Section<HookSettings> & WorkSettings & { languageServers: LanguageServers };

/** The merged configuration, by plugin. */
export type Config = { workflow: OwnSection } & Record<string, Section<object>>;
