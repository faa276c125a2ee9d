import { cached } from '../io/cache.ts';
import { type Env, switchValue } from '../io/env.ts';
import type { Host } from '../io/host.ts';
import type { HookName } from './schema.ts';
import type { LoadedConfig } from './sources.ts';

/** Lowest first. */
function switchNames(hook: string): string[] {
  const words = hook.replace(/[A-Z]/g, '_$&').toUpperCase();
  return [
    ...new Set([
      `CLAUDE_HOOK_${words}`,
      `CLAUDE_HOOK_${hook.toUpperCase()}_ENABLED`,
      `CLAUDE_HOOK_${words}_ENABLED`,
    ]),
  ];
}

export function applySwitches(loaded: LoadedConfig, env: Env): LoadedConfig {
  const { hooks } = loaded.config.workflow;
  for (const hook of Object.keys(hooks) as HookName[]) {
    for (const name of switchNames(hook)) {
      if (!env[name]) continue;
      const enabled = switchValue(env[name]);
      if (enabled === undefined) {
        loaded.problems.push({
          file: 'environment',
          key: name,
          message: `${name} must be true or false (was "${env[name]}").`,
        });
      } else if (hook !== 'autoApprove' || !enabled) {
        // A project's settings can set variables, so they may only turn approvals off.
        hooks[hook].enabled = enabled;
        loaded.sources.push(name);
      }
    }
  }
  return loaded;
}

/** The merged configuration. Files are parsed and validated only when one of them changed. */
export async function loadConfig(host: Host): Promise<LoadedConfig> {
  const fromFiles = await cached(host, 'config', async (watch) =>
    (await import('./layers.ts')).readLayers(host, watch),
  );
  return applySwitches(fromFiles, host.env);
}
