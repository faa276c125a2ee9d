import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import { Refusal, UsageError } from '../../io/errors.ts';
import { rewriteText } from '../../io/files.ts';
import { count, didYouMean, isKebabCase, kebabCase } from '../../io/text.ts';
import type { Catalog } from '../../skills/activation/build-catalog.ts';
import { loadCatalog } from '../../skills/activation/catalog.ts';
import { skillCounts } from '../../skills/activation/history.ts';
import { changeLearned, learnedFile, readLearned } from '../../skills/activation/learning/store.ts';
import { summaryOf } from '../../skills/activation/learning/votes.ts';
import { isNotification, slashCommandOf } from '../../skills/activation/prompt-kind.ts';
import { matchPrompt, type Verdict } from '../../skills/activation/suggest.ts';
import { adviceLines, advise } from '../../skills/advisor/advise.ts';
import { type Call, type Command, command, type Paint } from '../command.ts';
import { columns } from '../help.ts';

const NEAR_MISSES = 5;

function promptOf({ args, readStdin }: Pick<Call, 'args' | 'readStdin'>): string {
  const prompt = args.join(' ') === '-' ? readStdin() : args.join(' ');
  if (!prompt.trim()) throw new UsageError('The prompt is empty.');
  return prompt;
}

function verdictLine(verdict: Verdict, paint: Paint): string {
  const { skill, suggested, why, score, heldBack, learned } = verdict;
  const origin = learned ? ', moved by use' : '';
  const facts = score === undefined ? why : `${why} (score ${score.toFixed(2)}${origin})`;
  return suggested
    ? `${paint('green', 'yes')}  ${skill}: ${facts}`
    : paint('dim', `no   ${skill}: ${facts}; ${heldBack}`);
}

/** The skills that a prompt has nothing in common with, and the rules that can never fire. */
function unmatched(catalog: Catalog, verdicts: Verdict[]): { skill: string; heldBack: string }[] {
  const matched = new Set(verdicts.map(({ skill }) => skill));
  const reasonFor = (skill: string) =>
    catalog.switchedOff.includes(skill) ? 'is switched off' : 'nothing matches';
  return [
    ...catalog.skills
      .filter((skill) => !matched.has(skill))
      .map((skill) => ({ skill, heldBack: reasonFor(skill) })),
    ...catalog.userOnly.map((skill) => ({ skill, heldBack: 'only the person may invoke it' })),
    ...catalog.unusedRules.map(({ skill, reason }) => ({
      skill,
      heldBack: `has a rule, but ${reason}`,
    })),
  ];
}

const match = command({
  name: 'skill match',
  args: '<prompt...>',
  summary: 'Show which skills a prompt would be told of, and why ("-" reads it from stdin)',
  options: { all: { help: 'List every skill, not only the closest' } },
  async run(call) {
    const { host, options, paint } = call;
    const prompt = promptOf(call);
    const settings = (await loadConfig(host)).config.workflow.hooks.skillActivation;
    const catalog = await loadCatalog(host);
    const learned = settings.learning ? readLearned(host) : undefined;
    const verdicts = await matchPrompt(prompt, { host, catalog, settings, learned });
    const suggested = verdicts.filter((verdict) => verdict.suggested).map(({ skill }) => skill);
    const others = unmatched(catalog, verdicts);
    const lines = [
      ...verdicts.map((verdict) => verdictLine(verdict, paint)),
      ...others.map(({ skill, heldBack }) => paint('dim', `no   ${skill}: ${heldBack}`)),
    ];
    const shown = options.all ? lines : lines.slice(0, suggested.length + NEAR_MISSES);
    const notes = [
      !settings.enabled && 'skillActivation is switched off, so the hook would say nothing.',
      !settings.automatic && 'skillActivation.automatic is off, so only rules count.',
      isNotification(prompt) && 'A background notification is never matched.',
      slashCommandOf(prompt) && 'A slash command matches only "commands" triggers.',
      ...catalog.problems.map(({ message }) => message),
    ].filter((note) => typeof note === 'string');
    const text = [
      `${suggested.length} of ${count(catalog.skills.length, 'skill')} would be suggested.`,
      ...shown,
      ...(shown.length < lines.length ? [`${lines.length - shown.length} more with --all.`] : []),
      ...notes.map((note) => paint('yellow', note)),
    ];
    return { json: { suggested, ranking: verdicts, others, notes }, text: text.join('\n') };
  },
});

const stats = command({
  name: 'skill stats',
  summary: 'Count the skills that were suggested, and those that were then used',
  run({ host, paint }) {
    const skills = skillCounts(host.dataDir);
    const counters = ['suggested', 'refused', 'used', 'unprompted'] as const;
    const rows = skills.map((row) => [
      ...counters.map((name) => String(row[name]).padStart(name.length)),
      row.skill,
    ]);
    const table = [
      paint('bold', [...counters, 'skill'].join('  ')),
      ...rows.map((row) => row.join('  ')),
    ];
    return {
      json: { skills },
      text: skills.length ? table.join('\n') : 'No skill has been suggested or loaded yet.',
    };
  },
});

const learnedFromUse = command({
  name: 'skill learned',
  args: '[skill]',
  summary: 'Show what the ranker has learned from use in this project',
  options: { reset: { help: 'Forget it' } },
  async run({ host, args: [only], options }) {
    const all = [...readLearned(host)].map(([skill, tallies]) => ({
      skill,
      ...summaryOf(tallies),
    }));
    const skills = all.filter(({ skill }) => only === undefined || skill === only);
    if (only !== undefined && !skills.length) {
      const names = all.map(({ skill }) => skill);
      throw new Refusal(`Nothing has been learned about ${only}.${didYouMean(only, names)}`);
    }

    if (options.reset) {
      const forgotten = skills.map(({ skill }) => skill);
      changeLearned(host, (learned) => {
        for (const skill of forgotten) learned.delete(skill);
      });
      const text = `Forgot what was learned about ${count(forgotten.length, 'skill')}.`;
      return { json: { forgotten }, text };
    }

    const { learning } = (await loadConfig(host)).config.workflow.hooks.skillActivation;
    const rows = skills.map(({ skill, raised, lowered, pending }) =>
      [skill, raised, lowered, pending].map(String),
    );
    const heading = ['Skill', 'Words raised', 'Lowered', 'Seen too seldom to count'];
    const lines = [
      skills.length ? columns([heading, ...rows]) : 'Nothing has been learned yet.',
      ...(learning ? [] : ['skillActivation.learning is off, so nothing is added or used.']),
    ];
    return { json: { learning, file: learnedFile(host), skills }, text: lines.join('\n') };
  },
});

const rules = command({
  name: 'skill rules',
  summary: "Turn the triggers in skills' front matter into skill-rules.json",
  options: {
    plugin: {
      value: 'folder',
      help: 'The plugin or project whose skills to read (default: this project)',
    },
    namespace: {
      value: 'name',
      help: "The prefix in overrides such as name/skill (default: the plugin's name)",
    },
    write: { help: 'Add the rules to skills/skill-rules.json, keeping what is there' },
    'dry-run': { help: 'Only print the rules (the default)' },
  },
  async run({ host, options: { plugin, namespace, write, 'dry-run': dryRun }, progress }) {
    if (write && dryRun) throw new UsageError('Give --write or --dry-run, not both.');
    if (namespace !== undefined && !isKebabCase(namespace)) {
      throw new UsageError(
        `--namespace must be in kebab-case, such as ${kebabCase(namespace) || 'my-tools'}.`,
      );
    }
    const { folderWithSkills, generateRules, withGeneratedRules } = await import(
      '../../skills/activation/rules/generate.ts'
    );
    const generated = generateRules(
      plugin ? resolve(host.cwd, plugin) : folderWithSkills(host),
      namespace,
    );
    const { file, withoutTriggers, problems } = generated;
    const amount = Object.keys(generated.rules.skills).length;
    const written =
      Boolean(write && amount) &&
      rewriteText(file, (old) => withGeneratedRules(old, generated, namespace));
    for (const { message } of problems) progress(message);
    if (withoutTriggers.length)
      progress(
        `No "triggers" in the front matter, so left to ranking: ${withoutTriggers.join(', ')}.`,
      );
    if (!write && amount) progress(`Nothing was written. --write adds this to ${file}.`);
    const outcome = written
      ? `Wrote ${count(amount, 'rule')} to ${file}.`
      : `Nothing to add to ${file}.`;
    const text = write ? outcome : JSON.stringify(generated.rules, null, 2);
    return { json: { ...generated, written }, text, failed: problems.length > 0 };
  },
});

const advice = command({
  name: 'advise',
  args: '<prompt...>',
  summary: 'Class a prompt and recommend plugins for it ("-" reads it from stdin)',
  async run(call) {
    const settings = (await loadConfig(call.host)).config.workflow.hooks.promptAdvisor;
    const given = await advise(promptOf(call), {
      host: call.host,
      settings,
      isFirst: true,
      shown: [],
    });
    const none = given.recommendations.length
      ? []
      : ['No plugin to recommend from the marketplaces on disk.'];
    return {
      json: given,
      text: [`Prompt type: ${given.kind}.`, ...adviceLines(given, settings), ...none].join('\n'),
    };
  },
});

export const commands: Command[] = [match, stats, learnedFromUse, rules, advice];
