import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, race, ratioRow, repoRoot, timedRnbg } from '../measure.js';

const app = `
import axios from 'axios';
import { AppRegistry, Text } from 'react-native';
import BackgroundFetch from 'react-native-background-fetch';
import BlobUtil from 'react-native-blob-util';

BackgroundFetch.configure({}, BackgroundFetch.finish, BackgroundFetch.finish);
AppRegistry.registerComponent('app', () => () => <Text>{typeof axios} {typeof BlobUtil}</Text>);
`;

export default async function bundling() {
  const [unchanged, edited] = [folderWith({ 'index.js': app }), folderWith()];
  for (const folder of [unchanged, edited]) {
    symlinkSync(join(repoRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  }
  const simulate = ['simulate', 'fetch', '--device', 'virtual-android'];
  const ownApp = (cwd) => timedRnbg([...simulate, '--entry', 'index.js'], { cwd });
  let edits = 0;
  const ms = await race(
    {
      harness: () => timedRnbg(simulate),
      unchanged: () => ownApp(unchanged),
      edited() {
        writeFileSync(join(edited, 'index.js'), `${app}console.log(${++edits});`);
        return ownApp(edited);
      },
    },
    7,
  );
  const row = (name, time, limit) => ratioRow(name, time, 'the ready-bundled harness', ms.harness, limit);
  return [
    row('`simulate fetch` of an app with three libraries, bundle cached', ms.unchanged, 2),
    row('The same after an edit', ms.edited, 6),
  ];
}
