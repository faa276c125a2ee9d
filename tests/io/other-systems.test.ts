import { spawn, spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { pythonPathIn } from '../../src/git/snapshots/ignored.ts';
import { dyldCarrier } from '../../src/io/dyld.ts';
import { processesIn } from '../../src/io/processes.ts';
import { findBash, treeKiller } from '../../src/io/shell.ts';
import { runCheck } from '../../src/proof/run-check.ts';
import { canUseShims } from '../../src/proof/runners/shims.ts';
import { sandbox } from '../support/sandbox.ts';

const STUBS = ['C:\\Windows\\System32\\bash.exe', 'C:\\Users\\d\\WindowsApps\\bash.exe'];
const BEFORE_GIT = 'C:\\Windows\\System32;C:\\Users\\d\\WindowsApps;.';

test.each([
  [{ Path: `${BEFORE_GIT};D:\\Git\\cmd` }, 'D:\\Git\\bin\\bash.exe'],
  [{ PATH: `${BEFORE_GIT};D:/Git/mingw64/bin` }, 'D:\\Git\\bin\\bash.exe'],
  [{ PATH: `${BEFORE_GIT};E:\\msys` }, 'E:\\msys\\bash.exe'],
  [{ PATH: 'D:\\Git\\cmd', CLAUDE_CODE_GIT_BASH_PATH: 'E:\\msys\\bash.exe' }, 'E:\\msys\\bash.exe'],
  [{ PATH: BEFORE_GIT }, 'C:\\Program Files\\Git\\bin\\bash.exe'],
])("on Windows with %j, bash is %s and never WSL's", (env, expected) => {
  const files = [
    ...STUBS,
    'bash.exe',
    'E:\\msys\\bash.exe',
    ...['cmd\\git', 'mingw64\\bin\\git', 'bin\\bash'].map((name) => `D:\\Git\\${name}.exe`),
  ];
  expect(findBash(env, 'win32', (path) => files.includes(path))).toBe(expected);
});

test('on Windows, a process id goes to taskkill, in words that Git Bash leaves alone', () => {
  const script = `taskkill() { echo "$@"; }; ${treeKiller('win32')}`;
  expect(String(spawnSync('sh', ['-c', script, 'sh', '42']).stdout)).toBe('-pid 42 -t -f\n');
});

test.each(['lib/python3.12', 'Lib'])('an editable install is found in %s/site-packages', (lib) => {
  const box = sandbox({ '.venv/pyvenv.cfg': '' }, { branch: false });
  box.write({ [`.venv/${lib}/site-packages/own.pth`]: `import x\r\n${box.path('src')}\r\n` });
  expect(pythonPathIn('/copy', box.project, { packages: ['.venv'], others: [] })).toBe('/copy/src');
});

test.each([
  ['DYLD_LIBRARY_PATH=lib pytest', {}, false],
  ['npm test', { 'package.json': { scripts: { test: 'DYLD_LIBRARY_PATH=lib node t.js' } } }, false],
  ['bash ci/test.sh', { 'ci/test.sh': 'export DYLD_LIBRARY_PATH=lib' }, false],
  ['pytest', {}, true],
])('on macOS, %j with %j may go through shims: %s', (command, files, expected) => {
  const { project } = sandbox(files, { branch: false });
  expect([canUseShims(command, project, 'darwin'), canUseShims(command, project, 'linux')]).toEqual(
    [expected, true],
  );
});

test('an exported DYLD variable reaches a check through shells that drop it', async () => {
  const box = sandbox({}, { branch: false });
  const value = "/opt/my lib:$it's";
  const script = `${dyldCarrier('darwin')}env -u DYLD_LIBRARY_PATH node -p 'JSON.stringify(process.env)'`;
  const { stdout } = spawnSync('sh', ['-c', script], {
    env: { ...box.env, DYLD_LIBRARY_PATH: value },
  });
  const options = { env: JSON.parse(stdout), timeoutSeconds: 60 };
  const { output } = await runCheck('env | grep ^DYLD_', box.project, options);
  expect([output.trim(), dyldCarrier('linux')]).toEqual([`DYLD_LIBRARY_PATH=${value}`, '']);
});

test.skipIf(spawnSync('lsof', ['-v']).error)('a detached process is found without /proc', () => {
  const box = sandbox({ 'deep/x': '' }, { branch: false });
  const server = spawn('sleep', ['60'], { cwd: box.path('deep'), detached: true });
  onTestFinished(() => void server.kill());
  expect([processesIn(box.project, false), processesIn(box.home, false)]).toEqual([
    [server.pid],
    [],
  ]);
});
