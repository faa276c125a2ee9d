interface Kind {
  prefix: string;
  heading: string;
  /** Where a new one goes, unless another document already has its heading. */
  document: string;
  verb: 'validates' | 'mitigates' | 'verifies';
  statuses: string[];
  /** Statuses that need no task to cover them. */
  settled: string[];
}

const criterion = {
  document: 'requirements.md',
  verb: 'verifies',
  statuses: ['met', 'missed'],
  settled: [],
} satisfies Partial<Kind>;

export const KINDS = {
  assumption: {
    prefix: 'A',
    heading: 'Assumptions',
    document: 'requirements.md',
    verb: 'validates',
    statuses: ['confirmed', 'refuted'],
    settled: ['confirmed', 'refuted'],
  },
  unknown: {
    prefix: 'U',
    heading: 'Unknowns',
    document: 'requirements.md',
    verb: 'validates',
    statuses: ['resolved'],
    settled: ['resolved'],
  },
  risk: {
    prefix: 'R',
    heading: 'Risks',
    document: 'research.md',
    verb: 'mitigates',
    statuses: ['mitigated', 'accepted'],
    settled: ['accepted'],
  },
  metric: { ...criterion, prefix: 'M', heading: 'Metrics', document: 'research.md' },
  acceptance: { ...criterion, prefix: 'AC', heading: 'Acceptance Criteria' },
  exit: { ...criterion, prefix: 'EC', heading: 'Exit Criteria' },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof KINDS;

export const KIND_NAMES = Object.keys(KINDS) as KindName[];

export const kindOf = (id: string): KindName | undefined =>
  KIND_NAMES.find((name) => id.startsWith(`${KINDS[name].prefix}-`));

export const statusesOf = (kind: KindName): string[] => [
  'open',
  ...KINDS[kind].statuses,
  'dropped',
];

export const isSettled = (kind: KindName, status: string): boolean =>
  ['dropped', ...KINDS[kind].settled].includes(status);
