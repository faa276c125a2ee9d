import { optionsOf } from './arguments.ts';
import type { Command } from './command.ts';

export const usageOf = ({ name, args }: Command): string =>
  `workflow ${name}${args ? ` ${args}` : ''}`;

export function columns(rows: string[][], indent = ''): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0)),
  );
  const line = (row: string[]) =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return rows.map((row) => `${indent}${line(row)}`.trimEnd()).join('\n');
}

export function helpFor(command: Command): string {
  const rows = Object.entries(optionsOf(command)).map(([name, { value, choices, help }]) => {
    const shown = choices?.join('|') ?? value;
    return [shown ? `--${name} <${shown}>` : `--${name}`, help];
  });
  return `${usageOf(command)}\n\n${command.summary}.\n\n${columns(rows, '  ')}`;
}

export function overview(commands: Command[]): string {
  const rows = commands.map((command) => [usageOf(command), command.summary]);
  return `${columns(rows)}\n\nEach takes --help and --json. Exit code 0: fine; 1: a finding or refusal; 2: wrong usage.`;
}
