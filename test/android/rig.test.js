import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'vitest';
import { describeOnRig, scheduleJob } from './support.js';

// The driver's tests prove little unless the rig misleads as a device does.
describeOnRig('the rig', (phone) => {
  test.concurrent.for([24, 26, 30, 34, 36])(
    'gives the misleading replies of API %i',
    async (api, context) => {
      const { expect } = context;
      const device = await phone(context, { api });
      const { appId, phone: model } = device;
      const shell = (line) => device.adb('shell', line);
      scheduleJob(device, { id: -7 });

      const noJob = `Could not find job 1 in package ${appId} / user 0\n`;
      expect(await shell(`cmd jobscheduler run -f ${appId} 1`)).toMatchObject({
        exitCode: 23,
        [api < 26 ? 'stdout' : 'stderr']: noJob,
      });
      expect((await shell(`cmd jobscheduler run -n a ${appId} 1`)).exitCode).toBe(api < 34 ? 255 : 23);
      expect(await shell('am start -W -n a/.B')).toMatchObject({
        exitCode: api > 34 ? 1 : 0,
        stdout: expect.stringContaining('does not exist'),
      });
      expect(await shell('dumpsys deviceidle force-idle')).toMatchObject({
        exitCode: 0,
        stdout: 'Unable to go deep idle; not enabled\n',
      });
      expect((await shell('cmd netpolicy set metered-network AndroidWifi true')).exitCode).toBe(255);

      await shell('dumpsys deviceidle enable deep; dumpsys deviceidle force-idle');
      expect(await shell(`cmd jobscheduler run -f ${appId} -7`)).toMatchObject({
        exitCode: 0,
        stdout: 'Running job [FORCED]\n',
      });
      expect(model.jobs.history).toEqual([]);
      expect((await shell(`dumpsys jobscheduler ${appId}`)).stdout).not.toMatch(/Unsatisfied.*DOZING/);

      await shell('dumpsys deviceidle unforce');
      await expect.poll(() => model.jobs.history.length, { timeout: 60_000 }).toBe(1);
      await sleep(500);
      const { pid } = device;
      expect(await shell(`am kill ${appId}`)).toEqual({ exitCode: 0, stdout: '', stderr: '' });
      expect(device.pid).toBe(pid);
      if (api < 26)
        return expect((await shell(`cmd jobscheduler timeout ${appId}`)).stdout).toContain('Unknown command');

      const miss = 'No matching executing jobs found.\n';
      const reply = { 26: /^No matching/, 30: /^Timing out: / }[api] ?? /^Stopping job: /;
      expect((await shell(`cmd jobscheduler timeout ${appId} -7`)).stdout).toMatch(reply);
      expect(model.jobs.history.at(-1).reason).toBe('timeout');
      expect(await shell(`cmd jobscheduler timeout ${appId} -7`)).toMatchObject({
        exitCode: 0,
        stdout: miss,
      });
      const stop =
        { 26: / STOP: u0a217 \S+$/m, 30: /STOP-P: #u0a217\/-7 \S+ timeout$/m }[api] ?? / STOP: #u0a217\/-7 /;
      expect((await shell(`dumpsys jobscheduler ${appId}`)).stdout).toMatch(stop);
    },
  );
});
