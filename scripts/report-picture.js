// Makes docs/images/report.png from a real run, in which a plain upload stalls when the virtual iPhone suspends the app.
// Run `npm run build` first. It needs Chromium on PATH.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa, execaSync } from 'execa';
import { launchBrowser } from '../test/support/browser.js';
import { repoRoot } from '../test/support/folders.js';

const SCENARIO = `name: the video arrives although the user leaves
files:
  video.mp4: 12MB
steps:
  - setServer: { throttle: 1MB/s }
  - launchApp: { params: { behavior: hang, uploadOnLaunch: true, uploadWith: process } }
  - setDevice: { charging: false }
  - wait: 3s
  - backgroundApp
  - runTask
  - wait: 4s
  - expireTask
  - assertUpload: { file: video.mp4, state: complete, within: 45s }
`;

const cwd = mkdtempSync(join(tmpdir(), 'rnbg-picture-'));
const browser = await launchBrowser(execaSync('which', ['chromium']).stdout);
try {
  writeFileSync(join(cwd, 'upload.yaml'), SCENARIO);
  const args = [
    'run',
    'upload.yaml',
    '--device',
    'virtual-ios',
    '--format',
    'html',
    '--output',
    'report.html',
  ];
  const run = await execa(process.execPath, [join(repoRoot, 'bin', 'rnbg.js'), ...args], {
    cwd,
    reject: false,
    all: true,
  });
  if (run.exitCode !== 1 || !run.all.includes('the app is suspended'))
    throw new Error(`The upload did not stall:\n${run.all}`);

  const page = await browser.newPage({ viewport: { width: 1040, height: 1200 } });
  await page.goto(pathToFileURL(join(cwd, 'report.html')).href);
  const { y, height } = await page.locator('.timeline').boundingBox();
  const clip = { x: 0, y: 0, width: 1040, height: y + height + 8 };
  await page.screenshot({ path: join(repoRoot, 'docs', 'images', 'report.png'), clip });
} finally {
  await browser.close();
  rmSync(cwd, { recursive: true });
}
