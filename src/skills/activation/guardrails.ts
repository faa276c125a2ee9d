import { cached } from '../../io/cache.ts';
import { type Env, switchValue } from '../../io/env.ts';
import type { Host } from '../../io/host.ts';
import { clip, oneLine } from '../../io/text.ts';
import type { Guardrail, Guardrails } from './build-guardrails.ts';
import { type ProjectFile, triggersOn } from './matching/files.ts';

const MAX_MESSAGE = 2000;

/** Kept apart from the catalogue, so that an edit never pays for the ranker's index. */
export const loadGuardrails = (host: Host): Promise<Guardrails> =>
  cached(host, 'guardrails', async (watch) =>
    (await import('./build-guardrails.ts')).buildGuardrails(host, watch),
  );

/** Any value but an empty one, `0`, `false`, `no` or `off`. */
export const isSet = (env: Env, name: string): boolean =>
  Boolean(env[name]) && switchValue(env[name]) !== false;

/** The rules that cover a file and that neither a variable nor a marker skips. */
export async function guardrailsOn(
  file: ProjectFile,
  rules: Guardrail[],
  env: Env,
): Promise<Guardrail[]> {
  const covering: Guardrail[] = [];
  for (const rule of rules) {
    if (rule.envVars.some((name) => isSet(env, name)) || !(await triggersOn(rule.files, file)))
      continue;
    if (!rule.fileMarkers.some((marker) => file.text()?.includes(marker))) covering.push(rule);
  }
  return covering;
}

const ownWords = ({ blockMessage, description }: Guardrail, path: string): string =>
  clip(
    (blockMessage ?? description ?? '').replaceAll('{file_path}', () => path).trim(),
    MAX_MESSAGE,
  );

export function refusalFor(rules: Guardrail[], path: string): string {
  const skills = rules.map(({ skill }) => skill).join(', ');
  const [noun, pronoun] = rules.length > 1 ? ['skills', 'them'] : ['skill', 'it'];
  const lead = `${path} is covered by the ${noun} ${skills}. Load ${pronoun} with the Skill tool, then make this edit again.`;
  return [lead, ...rules.map((rule) => ownWords(rule, path))].filter(Boolean).join('\n\n');
}

export function reasonFor(rule: Guardrail, path: string): string {
  if (rule.enforcement === 'suggest') return `covers ${path}`;
  return `a rule asks for it before ${path} is changed. ${oneLine(ownWords(rule, path))}`.trim();
}
