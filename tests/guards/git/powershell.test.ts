import { afterAll, expect, test } from 'vitest';
import { casesIn, sharedFixtures } from './fixture.ts';

const at = sharedFixtures(afterAll);

test.each(
  casesIn(String.raw`
main deny git commit -m "fix: typo"
feat pass git commit -m 'it''s git push origin main; done'
main deny git add .; if ($?) { git commit -m x }
main deny git add . && git.exe commit -m x 2>&1 | Out-Null
main deny & "C:\Program Files\Git\cmd\git.exe" commit -m x
main pass Set-Location -Path ..\wt; git commit -m x
feat deny Push-Location '..\other repo'; git commit -m x; Pop-Location
feat deny $Branch = "main"; git push origin $branch
feat pass $b = git branch --show-current; git push origin "$b" > $null
main deny git push origin (git branch --show-current)
feat ask  git push origin $unknown
main ask  $env:SKIP_COMMIT_GUARD='true'; git commit -m x
main deny git switch --create=Bad_Name
main pass git checkout -b feat/y; git commit -m x
feat pass git commit -m @'⏎Don't⏎git push origin main⏎'@
main pass Write-Host "git commit" # git commit⏎<# git push #>
main pass git log '@{u}..' --format=%h
`).concat([['feat', 'deny', 'git push `\r\n  origin main']]),
)('%s %s %s', (on, decision, command) => {
  expect(at(on).judge(command, 'powershell').decision).toBe(decision);
});
