import { expect, test } from 'vitest';
import { withChangelogEntry } from '../../../src/work/openspec/changelog.ts';
import { holds, soupOf } from '../../support/seeded.ts';

test.each([
  ['', '# Changelog||## [Unreleased]||### Added||- New|'],
  ['## Unreleased||### Added||* Old||## 1.0|', '## Unreleased||### Added||* Old|* New||## 1.0|'],
  [
    '## [Unreleased]|### Fixed|- Bug||[Unreleased]: url|',
    '## [Unreleased]|### Fixed|- Bug||### Added||- New||[Unreleased]: url|',
  ],
  ['## Unreleased||- Flat|', '## Unreleased||- Flat|- New|'],
  [
    '## Unreleased||## 1.0|### Added|- Old|',
    '## Unreleased||### Added||- New||## 1.0|### Added|- Old|',
  ],
])('%j', (before, after) => {
  for (const end of before ? ['\n', '\r\n'] : ['\n']) {
    expect(withChangelogEntry(before.replaceAll('|', end), 'Added', 'New')).toBe(
      after.replaceAll('|', end),
    );
  }
});

test('any changelog keeps its lines, and takes an entry only once', () => {
  holds(
    soupOf('\n', '\n## Unreleased\n', '\n### Added\n', '\n## 1.0\n', '\n- old', '\n[1.0]: url'),
    (changelog) => {
      const once = withChangelogEntry(changelog, 'Added', 'New');
      expect(once.split('\n')).toEqual(
        expect.arrayContaining([...changelog.split('\n'), expect.stringMatching(/^[-*+] New$/)]),
      );
      expect(withChangelogEntry(once, 'Added', 'New')).toBe(once);
    },
  );
});
