/** The client sends a background task's result as if it were a prompt. */
export const isNotification = (prompt: string): boolean =>
  prompt.trimStart().startsWith('<task-notification>');

/** The command's name in lower case. `/usr/bin/env fails` has none. */
export const slashCommandOf = (prompt: string): string | undefined =>
  /^\/([\w:-]+(?:\.[\w:-]+)*)(?:\s|$)/.exec(prompt.trimStart().slice(0, 200))?.[1]?.toLowerCase();
