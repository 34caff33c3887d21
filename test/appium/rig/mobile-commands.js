// The `mobile:` commands, over the devices of the Android and iOS rigs. Arguments come in the real drivers' order.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const androidCommands = (device) => ({
  async 'mobile: shell'(command, args) {
    const { exitCode, stdout, stderr } = await device.shell([command, ...(args ?? [])].join(' '));
    if (exitCode !== 0)
      throw new Error(`Cannot execute the '${command}' shell command. StdOut: ${stdout}. StdErr: ${stderr}`);
    return stdout;
  },
  'mobile: pushFile': (path, payload) => writeFileSync(device.hostPath(path), payload, 'base64'),
  'mobile: pullFile': (path) => readFileSync(device.hostPath(path), 'base64'),
});

export function iosCommands(model) {
  const { phone } = model;
  const isSimulator = model.kind === 'simulator';
  const documents = `@${model.appId}:${isSimulator ? 'data/Documents' : 'documents'}/`;
  const fileAt = (path) => {
    if (!path.startsWith(documents)) throw new Error(`The rig has no ${path}`);
    return join(phone.folders.documents, path.slice(documents.length));
  };
  const whenUnlocked = (action) => {
    if (phone.conditions.screen === 'off')
      throw new Error('Unable to launch because the device was not unlocked');
    action();
  };
  return {
    'mobile: deviceInfo': () => ({ isSimulator }),
    'mobile: isAppInstalled': (id) => model.installed && id === model.appId,
    'mobile: queryAppState': () =>
      ({ notRunning: 1, suspended: 2, background: 3, foreground: 4 })[phone.appState],
    'mobile: launchApp': (_id, args) => whenUnlocked(() => model.launch(args)),
    'mobile: activateApp': () => whenUnlocked(() => phone.open()),
    'mobile: deepLink': (url) => whenUnlocked(() => phone.open(url)),
    'mobile: terminateApp': () => model.end('SIGKILL') ?? true,
    'mobile: clearApp': () => phone.clearData() ?? true,
    'mobile: pressButton': (name) => (name === 'home' ? phone.home() : undefined),
    'mobile: lock': () => phone.setConditions({ screen: 'off' }),
    'mobile: unlock': () => phone.setConditions({ screen: 'on' }),
    'mobile: isLocked': () => phone.conditions.screen === 'off',
    'mobile: pushFile': (path, payload) => writeFileSync(fileAt(path), payload, 'base64'),
    'mobile: pullFile'(path) {
      if (existsSync(fileAt(path))) return readFileSync(fileAt(path), 'base64');
      throw new Error(
        isSimulator ? `The remote file at '${path}' does not exist` : 'AFC error: OBJECT_NOT_FOUND',
      );
    },
  };
}
