import { installedSkills, type Skill } from '../../../client/skills.ts';
import type { Host } from '../../../io/host.ts';
import { isRanked } from '../build-catalog.ts';
import { loadCatalog } from '../catalog.ts';
import { type Library, readLibrary, shippedWith, storedFor } from './library.ts';

export interface Needed {
  name: string;
  description: string;
  reason: 'missing' | 'changed';
}

function reasonFor(skill: Skill, library: Library): Needed['reason'] | undefined {
  const { should, outdated } = storedFor(skill, library);
  if (outdated) return 'changed';
  return should.length || shippedWith(skill).should.length ? undefined : 'missing';
}

/**
 * The ranked skills that have no examples for their present description. Ours are ours to see to.
 */
export async function examplesNeeded(host: Host): Promise<Needed[]> {
  const { switchedOff } = await loadCatalog(host);
  const library = readLibrary(host);
  return installedSkills(host)
    .filter((skill) => skill.plugin !== 'workflow' && isRanked(skill, switchedOff))
    .flatMap((skill) => {
      const reason = reasonFor(skill, library);
      return reason ? { name: skill.name, description: skill.description, reason } : [];
    });
}
