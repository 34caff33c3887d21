#!/usr/bin/env bash
# Installs the real Expo and React Native, which rnbg itself must not depend on. The tests run `expo prebuild` and tsc
# on the harness with them, and mount an expo-router app on the virtual device.
set -euo pipefail

folder="${RNBG_CI_CACHE:-$HOME/.cache/rnbg-ci}/expo"
manifest="$(dirname "$0")/../../native-harness/react-native/package.json"
wanted="$(cat "$manifest" "$0" | cksum)"
[[ "$(cat "$folder/installed" 2>/dev/null)" == "$wanted" ]] && exit 0

rm -rf "$folder"
mkdir -p "$folder"
cp "$manifest" "$folder"
cd "$folder"
npm install --ignore-scripts --legacy-peer-deps --no-audit --no-fund --loglevel=error \
  expo-router@57 expo-constants@57 expo-linking@57 react-native-screens@~4.26.0 react-native-safe-area-context@~5.7.0
echo "$wanted" >installed
