import { buildIndex } from '../../../../src/skills/activation/ranking/build-index.ts';
import { rank } from '../../../../src/skills/activation/ranking/rank.ts';

export const skills = Object.entries({
  'terraform-modules':
    'Write Terraform modules and fix state drift. Do not use for Pulumi or Ansible playbooks.',
  'kafka-consumers': 'Tune Kafka consumers: lag, offsets, partitions and rebalancing.',
  invoices: 'Create invoices and credit notes with VAT. For payroll and payslips, see salaries.',
  'commit-messages': 'Use this skill when the user wants to write a commit message.',
  'ops:rollouts': 'Canary and gradual releases on Kubernetes.',
  'nextjs-caching': 'Explains revalidation and caching in Next.js.',
  linq: 'Write or review LINQ queries in C#.',
  calendar: 'Book meetings and find free slots in a shared calendar.',
}).map(([name, description]) => ({ name, description }));

/** Through JSON, as the hook gets it. */
export const indexOf = async (documents) => JSON.parse(JSON.stringify(await buildIndex(documents)));

export const suggested = (index, prompt) =>
  rank(index, prompt)
    .filter(({ confident }) => confident)
    .map(({ name }) => name);
