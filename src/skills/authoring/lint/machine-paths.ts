import type { Line } from '../markdown.ts';
import type { Finding } from './finding.ts';

const HOME =
  /(?<![\w.~/}-]|(?:GET|POST|PUT|PATCH|DELETE) )(?:file:\/\/)?(?:(?:\/mnt\/[a-z])?\/(?:Users|home)\/|[A-Za-z]:[\\/]+Users[\\/]+)(\p{L}(?:[\p{L}\w.-]*[\p{L}\w])?)/gu;
/** Placeholders, web routes, and the accounts of containers and build machines. */
const NOBODY_IN_PARTICULAR =
  /^(you|your\w*|your-.*|my\w*|user|user[-_]?name|name|example|foo|x+|shared|public|default|runner|node|ubuntu|ec2-user|app|appuser|vscode|linuxbrew|claude|sandbox|jovyan|site|deploy|me|index|dashboard|settings|profile)$/i;
const COUNTER_EXAMPLE = /\b(never|don't|do not|avoid|bad|wrong|instead of|e\.g\.)|❌/i;

/**
 * Paths into one person's home folder. In supporting text they are mostly sample output, so only
 * advice.
 */
export function* checkMachinePaths(lines: Line[], advice: boolean): Generator<Finding> {
  for (const { text, number, fence } of lines) {
    const path = [...text.matchAll(HOME)].find(
      ([, user = '']) => !NOBODY_IN_PARTICULAR.test(user),
    )?.[0];
    if (!path) continue;
    const mayBeRoute = path.startsWith('/home/') && !text.includes(`${path}/`);
    yield {
      category: 'paths',
      line: number,
      advice:
        advice ||
        mayBeRoute ||
        COUNTER_EXAMPLE.test(text) ||
        /^(json|text|log|console|output)/.test(fence ?? ''),
      description: `The absolute path ${path} is specific to one machine.`,
      fix: {
        propose: 'Start it from the project, ~, ${CLAUDE_SKILL_DIR} or ${CLAUDE_PLUGIN_ROOT}.',
      },
    };
  }
}
