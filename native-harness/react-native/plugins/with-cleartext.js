/* eslint-disable @typescript-eslint/no-require-imports -- Expo loads config plugins as CommonJS */
const { AndroidConfig, withAndroidManifest } = require('expo/config-plugins');

/** The receiver speaks plain HTTP, which Expo allows only in debug builds. */
module.exports = function withCleartext(config) {
  return withAndroidManifest(config, (mod) => {
    AndroidConfig.Manifest.getMainApplicationOrThrow(mod.modResults).$['android:usesCleartextTraffic'] =
      'true';
    return mod;
  });
};
