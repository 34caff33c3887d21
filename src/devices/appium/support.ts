import { androidSupport } from '../android/support.js';
import type { Support } from '../capabilities.js';
import { iphoneSupport } from '../ios/support.js';

const VERIFIED =
  'A real Appium server and webdriverio, with a test driver over a modelled device. No real driver, device or cloud.';

const receiver = { only: 'with --receiver-host' };

export const remoteAndroidSupport: Support = {
  title: 'Remote Android',
  verifiedAgainst: VERIFIED,
  abilities: {
    ...androidSupport.abilities,
    reboot: { no: 'a reboot ends the Appium session, and the server may then give the device away' },
    'setDevice.network': { only: 'where the server does not reach the device over that network' },
    ui: true,
    receiver,
  },
};

const noTasks = {
  no: 'XCUITest has no command for BGTaskScheduler: tasks need lldb on the Mac that has the device.',
};
const notInXcuiTest = (what: string): { no: string } => ({ no: `XCUITest cannot ${what}.` });

export const remoteIosSupport: Support = {
  title: 'Remote iOS',
  verifiedAgainst: VERIFIED,
  abilities: {
    ...iphoneSupport.abilities,
    installApp: {
      no: "XCUITest installs from the server's disk or a URL: name the build in the appium:app capability.",
    },
    'launchApp.clearState': { only: 'Simulators' },
    openLink: { only: 'iOS 16.4+' },
    killApp: { only: 'XCUITest terminates the app, which iOS may not treat as reclaiming it' },
    reboot: notInXcuiTest('restart a device'),
    runTask: noTasks,
    'runTask.cold': noTasks,
    'runTask.unforced': noTasks,
    expireTask: noTasks,
    assertTask: noTasks,
    'assertTask.scheduled': noTasks,
    push: notInXcuiTest('confirm that a silent push reached the app'),
    'setDevice.screen': { only: 'without a passcode' },
    ui: true,
    takeScreenshot: true,
    files: { only: 'Simulators, and apps with UIFileSharingEnabled' },
    assertState: true,
    'assertState.suspended': notInXcuiTest('be relied on to tell a suspended app from one in the background'),
    assertLog: { no: "rnbg does not read a remote iOS device's log." },
    receiver,
  },
};
