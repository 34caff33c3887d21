import type { DeviceSession, Ui } from '../../devices/device.js';
import { EnvironmentError } from '../../errors.js';
import { text } from '../../scenario/values.js';

/** A target on screen. Maestro tells `id` from `text`; here either matches a testID, a label or a text. */
export const targetSyntax = {
  shape: { text: text.describe('A testID, an accessibility label or a text.') },
  shorthand: 'text',
  aliases: { id: 'text' },
};

export function uiOf({ ui }: DeviceSession): Ui {
  if (ui) return ui;
  throw new EnvironmentError('This device has no way to reach the screen.', {
    hint: 'UI steps on a real device need Appium.',
  });
}

export async function describeScreen(ui: Ui): Promise<string> {
  const labels = await ui.visibleLabels();
  if (labels.length === 0) return 'nothing of the app is on screen';
  const shown = labels.slice(0, 12).map((label) => JSON.stringify(label.slice(0, 60)));
  return `on screen: ${shown.join(', ')}${labels.length > shown.length ? ', …' : ''}`;
}
