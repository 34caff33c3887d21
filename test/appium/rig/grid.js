// A real Selenium Grid, whose one node relays to an Appium server.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../../src/devices/appium/server.js';
import { folderWith } from '../../support/folders.js';
import { findProgram } from '../../support/requirements.js';
import { startProgram } from './index.js';
import { ciCache } from './real-drivers.js';

const jars = join(ciCache, 'selenium-grid');

export const gridNeeds = {
  java: findProgram('java'),
  'Selenium Grid from .ci/setup.d/appium.sh': existsSync(join(jars, 'pom.xml')),
};

export async function startGrid(appiumUrl) {
  const port = await freePort();
  const stereotype = JSON.stringify({ platformName: 'android', 'appium:automationName': 'UiAutomator2' });
  const folder = folderWith({
    'grid.toml': `
      [server]
      host = "127.0.0.1"
      bind-host = true
      port = ${port}
      [logging]
      tracing = false
      [node]
      detect-drivers = false
      selenium-manager = false
      [relay]
      url = "${appiumUrl}"
      status-endpoint = "/status"
      configs = ["1", ${JSON.stringify(stereotype)}]`,
  });
  const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
  const main = ['-cp', join(jars, '*'), 'org.openqa.selenium.grid.Main'];
  return startProgram('java', [...quickStart, ...main, 'standalone', '--config', join(folder, 'grid.toml')], {
    url: `http://127.0.0.1:${port}`,
    env: { SE_OFFLINE: 'true', SE_AVOID_STATS: 'true' },
    isReady: ({ ready }) => ready,
  });
}
