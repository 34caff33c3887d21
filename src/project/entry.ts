import { join, resolve } from 'node:path';
import type { Platform } from '../timeline/vocabulary.js';
import type { Project } from './app.js';
import { foldersUpFrom } from './files.js';
import type { Package } from './root.js';
import { isFile } from '../system/is-file.js';

const EXTENSIONS = ['js', 'jsx', 'ts', 'tsx', 'mjs', 'cjs'];

/** The file that Metro starts from. Without a platform, files such as `index.ios.js` are passed over. */
export function findEntry(
  { root, main }: Package,
  kind: Project['kind'],
  platform?: Platform,
): string | undefined {
  const find = (name?: string): string | undefined =>
    name ? resolveModule(root, name, platform) : undefined;
  // The native builds of a bare app ask for index.js whatever package.json says.
  if (kind === 'bare') return find('./index') ?? find(main);
  // resolveEntryPoint in @expo/config. All that AppEntry does is to register ./App.
  if (main && !/expo\/AppEntry(\.js)?$/.test(main)) return find(main);
  return (main ? undefined : find('./index')) ?? find('expo/AppEntry');
}

export function resolveModule(root: string, name: string, platform?: Platform): string | undefined {
  const inPackages = name.startsWith('.')
    ? []
    : foldersUpFrom(root).map((folder) => join(folder, 'node_modules', name));
  const endings = [...(platform ? [`.${platform}`] : []), '.native', ''].flatMap((variant) =>
    EXTENSIONS.map((extension) => `${variant}.${extension}`),
  );
  for (const base of [resolve(root, name), ...inPackages]) {
    const withEndings = [base, join(base, 'index')].flatMap((stem) => endings.map((ending) => stem + ending));
    const found = [base, ...withEndings].find(isFile);
    if (found) return found;
  }
  return undefined;
}
