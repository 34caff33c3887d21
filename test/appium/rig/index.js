// Real Appium servers, whose two drivers have the devices of the Android and iOS rigs behind them.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { execa } from 'execa';
import { freePort } from '../../../src/devices/appium/server.js';
import { until } from '../../android/rig/index.js';
import { folderWith, repoRoot } from '../../support/folders.js';
import { findProgram } from '../../support/requirements.js';
import { androidCommands, iosCommands } from './mobile-commands.js';
import { hasRealDrivers, readRealDrivers } from './real-drivers.js';
import { screenCommands } from './screen.js';

export const appiumNeeds = {
  'the drivers from .ci/setup.d/appium.sh': hasRealDrivers,
  xmllint: findProgram('xmllint'),
};

const DRIVERS = {
  android: { driverName: 'uiautomator2', automationName: 'UiAutomator2', platformNames: ['Android'] },
  ios: { driverName: 'xcuitest', automationName: 'XCUITest', platformNames: ['iOS'] },
};

async function appiumHome(rigUrl) {
  const real = await readRealDrivers();
  const files = Object.entries(DRIVERS).flatMap(([platform, driver]) => {
    const name = `appium-${driver.driverName}-driver`;
    const manifest = {
      name,
      version: '1.0.0',
      type: 'module',
      main: 'index.js',
      peerDependencies: { appium: '^3.0.0' },
    };
    const source = `import { driverLike } from '${new URL('driver.js', import.meta.url)}';
      export const Driver = driverLike(${JSON.stringify(real[platform])}, '${rigUrl}');`;
    return [
      [
        `node_modules/${name}/package.json`,
        JSON.stringify({ ...manifest, appium: { ...driver, mainClass: 'Driver' } }),
      ],
      [`node_modules/${name}/index.js`, source],
    ];
  });
  return folderWith(Object.fromEntries(files));
}

/** Starts a server and resolves once `isReady` likes its /status. */
export async function startProgram(file, args, { url, env, isReady = () => true }) {
  const child = execa(file, args, { env, reject: false, all: true, forceKillAfterDelay: 1000 });
  let ended;
  void child.then((result) => (ended = result));
  await until(async () => {
    if (ended) throw new Error(ended.all);
    return fetch(`${url}/status`).then(
      async (response) => isReady((await response.json()).value),
      () => false,
    );
  }, url);
  return { url, stop: async () => void (child.kill(), await child) };
}

export async function startAppiumRig() {
  const devices = new Map();
  const servers = [];

  function answer({ udid, command, args }) {
    const device = udid ? devices.get(udid) : [...devices.values()].find(({ isDefault }) => isDefault);
    if (!device) throw new Error(`Device ${udid} was not in the list of connected devices`);
    device.commands.push(command);
    if (command === 'createSession') device.sessions.push(args[0]);
    return (device.answers[command] ?? device.usual[command])(...args);
  }

  const relay = createServer(async (request, response) => {
    try {
      response.end(JSON.stringify({ value: (await answer(await json(request))) ?? null }));
    } catch (error) {
      response.end(JSON.stringify({ error: error.message, kind: error.kind }));
    }
  });
  relay.keepAliveTimeout = 0;
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const env = { APPIUM_HOME: await appiumHome(`http://127.0.0.1:${relay.address().port}`) };

  return {
    env,

    /**
     * Puts a device of the Android rig, or a Model of the iOS rig, behind the drivers. The result lists its
     * `commands` and the capabilities of its `sessions`; what is put in its `answers` replaces the `usual` ones.
     */
    attach(device, udid, { isDefault = false } = {}) {
      const platform = device.shell ? 'android' : 'ios';
      const usual = {
        createSession: () => ({ udid, platformVersion: platform === 'ios' ? '18.2' : '14' }),
        deleteSession: () => {},
        ...screenCommands({ phone: device.phone, platform }),
        ...(platform === 'android' ? androidCommands : iosCommands)(device),
      };
      const attached = { commands: [], sessions: [], answers: {}, usual, isDefault };
      devices.set(udid, attached);
      return attached;
    },

    async startServer(...flags) {
      const port = await freePort();
      const args = [join(repoRoot, 'node_modules/appium/index.js'), '--address', '127.0.0.1', '--port', port];
      const server = await startProgram(process.execPath, [...args, '--log-level', 'error', ...flags], {
        url: `http://127.0.0.1:${port}`,
        env: { ...env, NODE_EXTRA_CA_CERTS: undefined },
      });
      servers.push(server);
      return server;
    },

    async stop() {
      await Promise.all(servers.map((server) => server.stop()));
      relay.close().closeAllConnections();
    },
  };
}
