import { backgroundFetchProfile } from './background-fetch/ios.js';
import { expoBackgroundTaskProfile } from './expo-background-task/ios.js';
import type { IosProfile } from './ios-profile.js';

export const IOS_PROFILES: readonly IosProfile[] = [backgroundFetchProfile, expoBackgroundTaskProfile];

export function profileOf(identifier: string): IosProfile | undefined {
  return IOS_PROFILES.find((profile) => profile.kindOf(identifier) !== undefined);
}
