import {
  checkPackages,
  checkRuntime,
  checkWiring,
  type Finding,
  problem,
} from '../../doctor/installation-checks.ts';
import { messageOf } from '../../io/errors.ts';
import type { Host } from '../../io/host.ts';
import { command } from '../command.ts';

// Loaded late, so that a missing package is reported instead of stopping the doctor.
const project = () => import('../../doctor/project-checks.ts');
const skills = () => import('../../doctor/skill-checks.ts');
const checkers = () => import('../../doctor/checker-checks.ts');

const CHECKS: Record<string, (host: Host) => Finding[] | Promise<Finding[]>> = {
  runtime: checkRuntime,
  packages: checkPackages,
  wiring: checkWiring,
  configuration: async (host) => (await project()).checkConfiguration(host),
  'skill rules': async (host) => (await skills()).checkRules(host),
  checkers: async (host) => (await checkers()).checkCheckers(host),
  work: async (host) => (await project()).checkWork(host),
  lessons: async (host) => (await project()).checkLessons(host),
};

export const commands = [
  command({
    name: 'doctor',
    summary: 'Check runtime, packages, wiring and configuration, and give the fix for each finding',
    async run({ host, paint }) {
      const checks: { name: string; findings: Finding[] }[] = [];
      for (const [name, check] of Object.entries(CHECKS)) {
        const attempt = async () => check(host);
        const findings = await attempt().catch((error) => [
          problem(`It could not be checked: ${messageOf(error)}`, 'Mend the other findings first.'),
        ]);
        checks.push({ name, findings });
      }
      const lines = checks.flatMap(({ name, findings }) =>
        findings.length === 0
          ? `${paint('green', 'ok')} ${name}`
          : findings.map(
              ({ level, message, fix }) =>
                `${paint(level === 'note' ? 'yellow' : 'red', level)} ${name}: ${message}\n  Fix: ${fix}`,
            ),
      );
      const failed = checks.some(({ findings }) =>
        findings.some(({ level }) => level === 'problem'),
      );
      return { json: { ok: !failed, checks }, text: lines.join('\n'), failed };
    },
  }),
];
