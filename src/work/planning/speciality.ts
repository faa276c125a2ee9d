/** On a tie the earlier wins, so that a layer comes before the language that it is written in. */
const SIGNS = [
  [
    'database',
    /\.(sql|prisma)$|(^|\/)(migrations?|db|database|seeds?)\//i,
    /\b(database|migrations?|sql|postgres\w*|mysql|sqlite|prisma|orm)\b/i,
  ],
  [
    'frontend',
    /\.([jt]sx|vue|svelte|astro|s?css|less|html)$|(^|\/)(components|frontend|ui|styles)\//i,
    /\b(ui|components?|css|react|vue|svelte|frontend|button|modal|layout)\b/i,
  ],
  [
    'backend',
    /(^|\/)(api|routes?|controllers?|server|backend|middleware|handlers?)[/.]/i,
    /\b(api|endpoints?|routes?|middleware|server|backend|webhooks?|graphql)\b/i,
  ],
  ['typescript', /\.[cm]?ts$|tsconfig[\w.]*\.json$/i, /\btypescript\b/i],
  ['python', /\.pyi?$|pyproject\.toml$/i, /\b(python|pytest|django|flask|fastapi)\b/i],
  ['go', /\.go$|go\.mod$/i, /\b(golang|goroutines?)\b/i],
] as const;

export type Speciality = (typeof SIGNS)[number][0] | 'general';

/** Each file counts once, for the first sign that fits it, and for more than the task's words do. */
export function specialityOf(files: string[], text: string): Speciality {
  const kinds = files.map((file) => SIGNS.find(([, path]) => path.test(file))?.[0]);
  let best: { name: Speciality; score: number } = { name: 'general', score: 0 };
  for (const [name, , words] of SIGNS) {
    const score = 2 * kinds.filter((kind) => kind === name).length + Number(words.test(text));
    if (score > best.score) best = { name, score };
  }
  return best.name;
}
