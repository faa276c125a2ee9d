export const LAYERS = ['test', 'lint', 'typecheck'] as const;

export type Commands = Partial<Record<(typeof LAYERS)[number], string | false>>;

export interface Project {
  root: string;
  /** The first of these files that exists. */
  has(...names: string[]): string | undefined;
  /** The text of those that exist, joined. */
  read(...names: string[]): string;
}
