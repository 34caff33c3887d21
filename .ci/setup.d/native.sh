#!/usr/bin/env bash
# The Android SDK that builds the native harness, and Robolectric, which runs it.
set -euo pipefail

root="$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)"
pom="$root/test/harness/robolectric/pom.xml"
target="${RNBG_CI_CACHE:-$HOME/.cache/rnbg-ci}/robolectric"

"$root/.ci/android-sdk"

# The copy of the POM is made last, so it marks a folder that is complete.
cmp -s "$pom" "$target/pom.xml" && exit 0
rm -rf "$target"
mkdir -p "$target"
cd "$target"
mvn --quiet --batch-mode --file "$pom" dependency:copy-dependencies -DoutputDirectory="$PWD"
for archive in *.aar; do
  unzip -p "$archive" classes.jar >"${archive%.aar}.jar"
  rm "$archive"
done
mkdir android
mv android-all-*.jar android
cp "$pom" pom.xml
