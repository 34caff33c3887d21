import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { env, folderWith, race, repoRoot, timedRnbg } from '../measure.js';

const secondsRow = (name, ms, limit) => ({
  name,
  measured: `${(ms / 1000).toFixed(1)} s`,
  target: `≤ ${limit} s`,
  met: ms <= limit * 1000,
});

const ciSdk = () =>
  String(execFileSync(join(repoRoot, '.ci', 'android-sdk')))
    .trim()
    .split('\n')
    .at(-1);

export default async function harnessBuild() {
  const ANDROID_HOME = env.ANDROID_HOME ?? ciSdk();
  const build = (more) => timedRnbg(['harness', 'build', 'android'], { env: { ANDROID_HOME, ...more } });
  const ms = await race({ cold: () => build({ RNBG_CACHE_DIR: folderWith() }), cached: () => build() }, 3);
  return [
    secondsRow('`rnbg harness build android`', ms.cold, 10),
    secondsRow('`rnbg harness build android`, cached', ms.cached, 1),
  ];
}
