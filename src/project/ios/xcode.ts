import { join, relative, resolve } from 'node:path';
import { messageOf } from '../../errors.js';
import type { JsonObject } from '../files.js';
import { distinct, listOf, namesIn, objectOf, readText, stringOf } from '../files.js';
import type { Settings } from './build-settings.js';
import { expand, readXcconfig } from './build-settings.js';
import { parsePbxproj } from './pbxproj.js';
import { isFile } from '../../system/is-file.js';

export interface XcodeProject {
  /** Of each application target in each configuration; the Debug one of the main target is first. */
  appIds: string[];
  /** The name of the .xcodeproj, which the workspace and the scheme usually share. */
  name?: string;
  /** Absolute path of the first target's Info.plist. */
  infoPlist?: string;
}

interface Build {
  appId?: string;
  infoPlist?: string;
}

export function readXcode(root: string, warn: (text: string) => void): XcodeProject | undefined {
  const folder = join(root, 'ios');
  const names = namesIn(folder);
  const name = names.find((entry) => entry.endsWith('.xcodeproj'))?.replace(/\.xcodeproj$/, '');
  const usualPlist = [...(name ? [name] : []), ...names.filter((entry) => !/Tests$|^Pods$/.test(entry))]
    .map((entry) => join(folder, entry, 'Info.plist'))
    .find(isFile);
  if (!name)
    return usualPlist ? { appIds: distinct([bundleIdOf(usualPlist, [])]), infoPlist: usualPlist } : undefined;

  const path = join(folder, `${name}.xcodeproj`, 'project.pbxproj');
  const source = readText(path) ?? '';
  let builds: Build[];
  try {
    builds = applicationBuilds(objectOf(parsePbxproj(source)), folder, name);
  } catch (error) {
    warn(`${relative(root, path)} is malformed (${messageOf(error)}), so its bundle identifier is a guess.`);
    builds = guessedBuilds(source, name);
  }
  const known = builds[0]?.appId !== undefined;
  if (!known)
    warn(
      `Only Xcode can work out the bundle identifier in ${relative(root, path)}; name it with appId or --app.`,
    );
  return {
    appIds: known ? distinct(builds.map(({ appId }) => appId)) : [],
    name,
    infoPlist: builds[0]?.infoPlist ?? usualPlist,
  };
}

function applicationBuilds(file: JsonObject, folder: string, projectName: string): Build[] {
  const objects = objectOf(file.objects);
  const at = (id: unknown): JsonObject => objectOf(objects[String(id)]);
  const configurationsOf = (owner: JsonObject): JsonObject[] =>
    listOf(at(owner.buildConfigurationList).buildConfigurations).map(at);
  const layersOf = ({ baseConfigurationReference: base, buildSettings }: JsonObject = {}): Settings[] => [
    base ? readXcconfig(resolve(folder, ...pathOf(String(base), objects))) : {},
    objectOf(buildSettings),
  ];
  const debugRank = ({ name }: JsonObject): number =>
    Number(name === 'Debug') + Number(/debug/i.test(String(name)));

  const targets = Object.values(objects)
    .map(objectOf)
    .filter(({ productType }) => productType === 'com.apple.product-type.application')
    .sort((a, b) => Number(b.name === projectName) - Number(a.name === projectName));
  if (targets.length === 0) throw new Error('it has no application target');
  const shared = configurationsOf(at(file.rootObject));
  return targets.flatMap((target) =>
    configurationsOf(target)
      .sort((a, b) => debugRank(b) - debugRank(a))
      .map((configuration) => {
        const layers = [
          { SRCROOT: folder, PROJECT_DIR: folder, PROJECT_NAME: projectName },
          { TARGET_NAME: target.name, PRODUCT_NAME: target.name, CONFIGURATION: configuration.name },
          ...layersOf(shared.find(({ name }) => name === configuration.name)),
          ...layersOf(configuration),
        ];
        const plist = expand('$(INFOPLIST_FILE)', layers);
        const infoPlist = plist ? resolve(folder, plist) : undefined;
        return { appId: bundleIdOf(infoPlist, layers), infoPlist };
      }),
  );
}

/** A file's path is relative to the group that lists it. */
function pathOf(id: string, objects: JsonObject, visited: readonly string[] = []): string[] {
  const { path, sourceTree } = objectOf(objects[id]);
  const parent = Object.keys(objects).find((key) => listOf(objectOf(objects[key]).children).includes(id));
  const inGroup = parent && sourceTree === '<group>' && !visited.includes(parent);
  return [...(inGroup ? pathOf(parent, objects, [...visited, id]) : []), stringOf(path) ?? ''];
}

/** Info.plist has the last word, though it usually defers to the build setting. */
function bundleIdOf(infoPlist: string | undefined, layers: readonly Settings[]): string | undefined {
  const declared = /<key>CFBundleIdentifier<\/key>\s*<string>([^<]+)/.exec(readText(infoPlist ?? '') ?? '');
  return stringOf(expand(declared?.[1] ?? '$(PRODUCT_BUNDLE_IDENTIFIER)', layers));
}

/** For a file that does not parse, as in the middle of a merge. An extension's id starts with its app's. */
function guessedBuilds(source: string, projectName: string): Build[] {
  const ids = distinct(
    [...source.matchAll(/PRODUCT_BUNDLE_IDENTIFIER = "?([^";\n]+)/g)].map(([, id = '']) =>
      expand(id, [{ PRODUCT_NAME: projectName }]),
    ),
  );
  return ids
    .filter((id) => !/tests$/i.test(id))
    .sort((a, b) => a.length - b.length)
    .map((appId) => ({ appId }));
}
