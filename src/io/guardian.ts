/**
 * Runs a shell script when this process ends without calling the returned function. The script
 * waits for our end of a pipe to close, so it works after SIGKILL too.
 */
export function whenWeEnd(script: string, ...args: string[]): () => void {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const guardian = spawn('sh', ['-c', `read -r _; ${script}`, 'sh', ...args], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  guardian.on('error', () => {});
  guardian.unref();
  return () => void guardian.kill('SIGKILL');
}
