import type { AndroidPhone } from './android/phone.js';
import type { IosPhone } from './ios/phone.js';
import { asyncStorage } from './libraries/async-storage.js';
import { backgroundActionsAndroid, backgroundActionsIos } from './libraries/background-actions.js';
import { backgroundFetchAndroid } from './libraries/background-fetch/android.js';
import { backgroundFetchIos } from './libraries/background-fetch/ios.js';
import { expoTasksAndroid } from './libraries/expo/android.js';
import { expoTasksIos } from './libraries/expo/ios.js';
import { netInfo } from './libraries/net-info.js';
import { reactNativeCore } from './libraries/react-native.js';
import { reactNativeNetworking } from './network/react-native/networking.js';
import type { SystemLibrary, VirtualPhone } from './phone.js';
import { backgroundUpload } from './uploaders/background-upload/library.js';
import { blobUtil } from './uploaders/blob-util/library.js';
import { expoFileSystem } from './uploaders/expo-file-system/library.js';

/** For both platforms. Any `NativeLibrary` fits here. */
export const SHARED_LIBRARIES: SystemLibrary<VirtualPhone>[] = [
  reactNativeCore,
  asyncStorage,
  netInfo,
  reactNativeNetworking,
  backgroundUpload,
  blobUtil,
  expoFileSystem,
];

export const ANDROID_LIBRARIES: SystemLibrary<AndroidPhone>[] = [
  backgroundFetchAndroid,
  expoTasksAndroid,
  backgroundActionsAndroid,
];

export const IOS_LIBRARIES: SystemLibrary<IosPhone>[] = [
  backgroundFetchIos,
  expoTasksIos,
  backgroundActionsIos,
];
