import { chromium } from 'playwright-core';

/** Headless Chromium that makes no connections of its own. */
export function launchBrowser(executablePath) {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}
