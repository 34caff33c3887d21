import { StepFailure } from '../../../errors.js';
import type { LaunchParams } from '../../device.js';
import type { Target } from '../shell.js';

/** `params` as the typed extras of Intent.parseCommandArgs. */
export function extrasOf(params: LaunchParams): string[] {
  return Object.entries(params).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === 'boolean') return ['--ez', name, String(value)];
    if (typeof value !== 'number')
      return ['--es', name, typeof value === 'string' ? value : JSON.stringify(value)];
    const flag = (value | 0) === value ? '--ei' : Number.isSafeInteger(value) ? '--el' : '--ef';
    return [flag, name, String(value)];
  });
}

/** Through API 34 a launch that failed exits with 0 (ActivityManagerShellCommand.java). Its warnings are successes. */
export async function startActivity(
  { shell }: Target,
  intent: string[],
  failure: string,
  hint?: string,
): Promise<void> {
  const { text } = await shell.run(['am', 'start', '-W', ...intent], { deadline: 90_000 });
  const error = /^(?:Error: |Security exception: |Exception\b.*\n?|java\.lang\.).*/m.exec(text)?.[0];
  if (error)
    throw new StepFailure(`${failure}: ${error.replace(/^Error: /, '').replace('\n', ' ')}`, { hint });
}
