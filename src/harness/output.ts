import { existsSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import { basename, extname, join, resolve } from 'node:path';
import { messageOf, systemCodeOf, UsageError } from '../errors.js';

/** Copies a built app to `output`, which is its new name if it has the app's extension, and a folder otherwise. */
export async function copyToOutput(built: string, output: string): Promise<string> {
  const target = resolve(extname(output) === extname(built) ? output : join(output, basename(built)));
  if (target === resolve(built)) return target;
  if (extname(built) === '.app' && existsSync(target))
    await removeEarlierBundle(target, basename(built, '.app'));
  try {
    await cp(built, target, { recursive: true });
  } catch (cause) {
    throw new UsageError(`Cannot write ${target} (${systemCodeOf(cause) ?? messageOf(cause)}).`, {
      hint: `Give --output a folder that you can write to, or a path in one that ends in ${extname(built)}.`,
      cause,
    });
  }
  return target;
}

// A file left over from another build would break the signature, so a bundle is replaced whole, but only our own.
async function removeEarlierBundle(target: string, executable: string): Promise<void> {
  if (!existsSync(join(target, executable))) {
    throw new UsageError(`${target} exists and is not a build of the harness.`, {
      hint: 'Give --output another path.',
    });
  }
  await rm(target, { recursive: true });
}
