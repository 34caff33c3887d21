// Builds dist/. Each file in scripts/build makes its own part of it and depends on no other.
import { readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeNotices } from './write-notices.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
await Promise.all(
  readdirSync('scripts/build').map(async (part) => (await import(`./build/${part}`)).default()),
);
writeNotices();
