import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes the licence of every package that has code in dist/, as the bundles' comments and source maps name them. */
export function writeNotices() {
  const named = readdirSync('dist', { recursive: true })
    .filter((file) => /\.(c?js|map)$/.test(file))
    .flatMap((file) => [
      ...readFileSync(join('dist', file), 'latin1').matchAll(
        /((?:node_modules\/(?:@[\w.-]+\/)?[\w.-]+\/)+)/g,
      ),
    ])
    .map(([, folder]) => folder);
  const notices = [...new Set(named)]
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}`;
    });
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
}
