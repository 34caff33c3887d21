import type { Command } from 'commander';
import type { DeviceOptions } from '../devices/device.js';
import type { Leftover } from '../devices/journal.js';
import { EnvironmentError, ExitCode, RnbgError } from '../errors.js';
import { examples, withDeviceFlags, type DeviceFlags } from './flags.js';
import { perform, targetOptions, type CommandContext } from './perform.js';

export function addRestore(program: Command): void {
  withDeviceFlags(program.command('restore'))
    .description('undo what a killed run left on a device')
    .option('--appium-url <url>', 'the Appium server that has the device')
    .addHelpText('after', examples('rnbg restore', 'rnbg restore --device emulator-5554'))
    .action((flags: DeviceFlags) => perform(flags, (context) => restoreAll(flags, context)));
}

async function restoreAll(flags: DeviceFlags, context: CommandContext): Promise<number> {
  const { Workspace } = await import('../runner/workspace.js');
  const { listLeftovers } = await import('../devices/journal.js');
  const workspace = new Workspace(targetOptions(flags, context));
  const named = flags.device && (await workspace.chooseDevices()).map(({ id }) => id);
  const leftovers = listLeftovers().filter(
    ({ device, platform }) => (named?.includes(device) ?? true) && platform === (flags.platform ?? platform),
  );

  const restored: Pick<Leftover, 'device' | 'changes'>[] = [];
  const failed: (Pick<Leftover, 'device'> & Pick<RnbgError, 'message' | 'hint' | 'detail'>)[] = [];
  for (const leftover of leftovers) {
    const { device, changes } = leftover;
    try {
      await restore(leftover, { ...workspace.deviceOptions, notice: () => {} });
      restored.push({ device, changes });
      if (!flags.json) context.say(`Put back on ${device}: ${changes.join(', ')}.`);
    } catch (error) {
      // One device that is away must not keep the others from being put back.
      if (!(error instanceof RnbgError) || context.signal.aborted) throw error;
      const { message, hint, detail } = error;
      failed.push({ device, message, hint, detail });
      if (!flags.json) process.stderr.write(`${[message, detail, hint].filter(Boolean).join('\n')}\n`);
    }
  }
  if (flags.json) context.printJson({ restored, failed });
  else if (leftovers.length === 0) context.say('Nothing to restore.');
  return failed.length === 0 ? ExitCode.passed : ExitCode.environment;
}

/** Acquiring a device undoes what its journal lists. */
async function restore({ device, platform, path, changes }: Leftover, options: DeviceOptions): Promise<void> {
  const { listDevices, providerOf } = await import('../devices/providers.js');
  const { remoteInfoOf } = await import('../devices/appium/remote-info.js');
  const { devices, problems } = await listDevices([platform], options);
  const info = devices.find(({ id }) => id === device) ?? remoteInfoOf(device, platform, options.appium);
  if (info) return (await (await providerOf(info)).acquire(info, options)).release();
  throw (
    problems[platform] ??
    new EnvironmentError(
      `${device} is not connected, so this is still changed on it: ${changes.join(', ')}.`,
      {
        hint: `Connect it and run \`rnbg restore\` again. If the device is gone for good, delete ${path}`,
      },
    )
  );
}
