import { join } from 'node:path';
import { test } from 'vitest';
import { repoRoot } from '../support/folders.js';
import { describeOnRig } from './support.js';

describeOnRig('the bundled scenarios through adb', (phone) => {
  // They run in real time.
  test.concurrent.for([26, 30, 34, 36])(
    'pass at API %i and leave the device as it was',
    { timeout: 400_000 },
    async (api, context) => {
      const { expect } = context;
      const device = await phone(context, { api, systemLog: api !== 30 });
      const before = structuredClone(device.settings);
      const { json, exitCode } = await device.json('run', join(repoRoot, 'scenarios'), '--strict');

      const others = json.scenarios.filter(({ status }) => status !== 'passed');
      const meantForThis = others.filter(
        ({ status, message }) => status !== 'skipped' || !/virtual|ios/i.test(message),
      );
      expect(meantForThis.map(({ name, message }) => `${name}: ${message}`)).toEqual([]);
      expect(json.scenarios.length - others.length).toBeGreaterThanOrEqual(10);
      expect(exitCode).toBe(0);
      expect(device.settings).toEqual(before);
      expect(device.tunnels.size).toBe(0);
      expect((await device.shell('ls /data/local/tmp; ls data/files/ | grep -v harness')).stdout).toBe('');
      expect(JSON.stringify(json)).not.toContain('someone@example.com');
    },
  );
});
