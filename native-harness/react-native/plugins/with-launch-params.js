/* eslint-disable @typescript-eslint/no-require-imports -- Expo loads config plugins as CommonJS */
const { withAppDelegate, withMainActivity } = require('expo/config-plugins');

// React Native throws on extras that it cannot convert, so only plain values are passed on.
const LAUNCH_OPTIONS = `{
            @Suppress("DEPRECATION")
            override fun getLaunchOptions(): Bundle {
              val params = Bundle()
              val extras = intent?.extras ?: return params
              for (name in extras.keySet()) {
                val value = extras.get(name)
                if (value is String || value is Number || value is Boolean) params.putString(name, value.toString())
              }
              return params
            }
          }`;

// Foundation puts each "-name value" launch argument into this domain.
const INITIAL_PROPERTIES =
  'initialProperties: UserDefaults.standard.volatileDomain(forName: UserDefaults.argumentDomain),';

/** Puts `code` after the pattern's first group, unless an earlier prebuild has. */
function insert(config, code, pattern) {
  const file = config.modResults;
  if (file.contents.includes(code)) return config;
  if (!pattern.test(file.contents)) {
    throw new Error(
      `with-launch-params found no place for its code in ${file.path}. Has Expo's template changed?`,
    );
  }
  file.contents = file.contents.replace(pattern, (_whole, before, space) => before + space + code + space);
  return config;
}

/** Hands Android's intent extras and iOS's launch arguments to the root component as its initial props. */
module.exports = function withLaunchParams(config) {
  config = withMainActivity(config, (mod) =>
    insert(mod, LAUNCH_OPTIONS, /(object : DefaultReactActivityDelegate\([^)]*\))( ?)\{\}/),
  );
  return withAppDelegate(config, (mod) =>
    insert(mod, INITIAL_PROPERTIES, /(in: window,)(\s*)(?=launchOptions:)/),
  );
};
