import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../support/requirements.js';

const cache = process.env.RNBG_CI_CACHE || join(homedir(), '.cache', 'rnbg-ci');

export const androidSdk = join(cache, 'android-sdk');
export const robolectricFolder = join(cache, 'robolectric');
export const clang = findProgram('clang-19');

export const needsAndroidSdk = {
  'the SDK of .ci/android-sdk': existsSync(androidSdk),
  'a JDK': findProgram('javac'),
};
