import { relative } from 'node:path';
import type { Config } from '../../scenario/config.js';
import { PLATFORMS } from '../../timeline/vocabulary.js';
import { installedFolder } from '../files.js';
import { packageManagerOf } from '../init/package-manager.js';
import type { Inspection } from '../inspect.js';
import { readSources } from '../sources.js';
import { checkAndroidProject } from './android-project.js';
import { advice, type Check, fault, ok } from './check.js';
import { checkIosProject } from './ios-project.js';

export async function checkProject(inspection: Inspection | undefined, config: Config): Promise<Check[]> {
  if (!inspection) {
    const message = 'There is no React Native or Expo project here, so commands test the harness app';
    return [
      advice('project', message, "Run rnbg in your app's folder, or name the app with --app and --entry."),
    ];
  }
  const { root, kind, warnings = [] } = inspection.project;
  return [
    ok('project', `${kind === 'expo' ? 'An Expo' : 'A React Native'} project in ${root}`),
    ...warnings.map((warning) =>
      inspection.unreadable.includes(warning)
        ? fault('project-files', warning, 'Correct the file, or set the environment variables that it needs.')
        : advice('project-files', warning, 'Set appId in rnbg.config.yaml.'),
    ),
    checkAppIds(inspection, config),
    checkEntry(inspection, config),
    checkLibraries(inspection),
    ...checkAndroidProject(inspection),
    ...(await checkIosProject(inspection, readSources(root))),
  ];
}

function checkAppIds({ project }: Inspection, config: Config): Check {
  const ids = PLATFORMS.flatMap((platform) => {
    const id = config.appId?.[platform] ?? project.appIds[platform][0];
    return id ? `${id} on ${platform}` : [];
  });
  if (ids.length > 0) return ok('app-id', `The app is ${ids.join(' and ')}`);
  const place =
    project.kind === 'expo' ? 'android.package and ios.bundleIdentifier in the Expo config, or ' : '';
  return advice(
    'app-id',
    'The app has no id yet, and a real device needs one',
    `Set ${place}appId in rnbg.config.yaml.`,
  );
}

function checkEntry({ project }: Inspection, config: Config): Check {
  const entry =
    config.entry ?? project.entry ?? project.platformEntries?.android ?? project.platformEntries?.ios;
  if (!entry)
    return advice(
      'entry',
      'The virtual device finds no entry file',
      'Install the dependencies, or set entry in rnbg.config.yaml.',
    );
  return ok('entry', `The virtual device runs ${relative(project.root, entry)}`);
}

function checkLibraries({ project: { root, libraries } }: Inspection): Check {
  if (libraries.length === 0)
    return ok('libraries', 'It uses none of the background libraries that rnbg knows');
  const absent = libraries.filter((name) => !installedFolder(root, name));
  return absent.length === 0
    ? ok('libraries', `It uses ${libraries.join(', ')}`)
    : advice(
        'libraries',
        `Not installed yet: ${absent.join(', ')}`,
        `Run ${packageManagerOf(root).install}.`,
      );
}
