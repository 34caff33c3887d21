import { bareNode, folderWith, race, ratioRow, timedRnbg } from '../measure.js';

const aDay = `steps:
  - launchApp
  - backgroundApp
  - wait: 24h
  - assertTask: finished
`;

export default async function simulatedTime() {
  const cwd = folderWith({ 'day.yaml': aDay });
  const on =
    (device, ...args) =>
    () =>
      timedRnbg([...args, '--device', device], { cwd });
  const ms = await race({
    node: bareNode,
    androidTimeout: on('virtual-android', 'simulate', 'timeout'),
    iosTimeout: on('virtual-ios', 'simulate', 'timeout'),
    androidDay: on('virtual-android', 'run', 'day.yaml'),
    iosDay: on('virtual-ios', 'run', 'day.yaml'),
  });
  const row = (name, time, limit) => ratioRow(name, time, '`node -e 0`', ms.node, limit);
  return [
    row('`simulate timeout`, virtual Android', ms.androidTimeout, 8),
    row('`simulate timeout`, virtual iOS', ms.iosTimeout, 8),
    row('`wait: 24h` with a 15-minute task, virtual Android', ms.androidDay, 30),
    row('`wait: 24h` with a 15-minute task, virtual iOS', ms.iosDay, 30),
  ];
}
