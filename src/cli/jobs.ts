import type { Command } from 'commander';
import { examples, withTargetFlags, type TargetFlags } from './flags.js';
import { perform, targetOptions, type CommandContext } from './perform.js';

export function addJobs(program: Command): void {
  withTargetFlags(program.command('jobs'))
    .description('list what the app has scheduled, and what each task is waiting for')
    .addHelpText('after', examples('rnbg jobs --app com.example.app'))
    .action((flags: TargetFlags) => perform(flags, (context) => showJobs(flags, context)));
}

async function showJobs(flags: TargetFlags, context: CommandContext): Promise<void> {
  const { Workspace } = await import('../runner/workspace.js');
  const { inspect } = await import('../runner/inspect.js');
  const { renderJobs } = await import('../reports/terminal/jobs.js');
  const answers = await inspect(
    new Workspace(targetOptions(flags, context)),
    'assertTask.scheduled',
    (session) => session.jobs(),
  );
  if (!flags.json)
    return context.say(
      answers.map(({ device, appId, value }) => renderJobs(value, appId, device)).join('\n\n'),
    );
  const jobs = answers.flatMap(({ device, appId, value }) =>
    value.map((job) => ({ ...job, appId, device: device.id })),
  );
  context.printJson({ jobs, devices: answers.map(({ device }) => device) });
}
