import type { Command } from 'commander';
import { PLATFORMS } from '../timeline/vocabulary.js';
import { examples, oneOf, withOutputFlags, type TargetFlags } from './flags.js';
import { perform, targetOptions, type CommandContext } from './perform.js';

export function addDevices(program: Command): void {
  withOutputFlags(program.command('devices'))
    .description('list the devices that rnbg can drive')
    .option('-p, --platform <name>', 'android or ios', oneOf(PLATFORMS))
    .option('--config <file>', 'the config file (default: the nearest rnbg.config.yaml)')
    .option('--appium-url <url>', 'also list the device behind this Appium server')
    .addHelpText('after', examples('rnbg devices --platform android'))
    .action((flags: TargetFlags) => perform(flags, (context) => listAll(flags, context)));
}

async function listAll(flags: TargetFlags, context: CommandContext): Promise<void> {
  const { Workspace } = await import('../runner/workspace.js');
  const { listDevices } = await import('../devices/providers.js');
  const { renderTable } = await import('../reports/terminal/table.js');
  const { platform } = flags;
  const { deviceOptions } = new Workspace(targetOptions(flags, context));
  const listing = await listDevices(
    [...(platform ? [platform] : PLATFORMS), 'remote', 'virtual'],
    deviceOptions,
  );
  const devices = listing.devices.filter((device) => !platform || device.platform === platform);
  const notes = Object.values(listing.problems).map(({ message }) => message);
  if (flags.json) return context.printJson({ devices, notes });
  const rows = devices.map((device) => [
    device.id,
    device.name,
    device.platform,
    device.osVersion ?? '',
    device.kind,
    device.state,
  ]);
  context.say(renderTable(['ID', 'NAME', 'PLATFORM', 'OS', 'KIND', 'STATE'], rows));
  if (notes.length > 0) context.say(`\n${notes.join('\n')}\n\`rnbg doctor\` says how to set that up.`);
}
