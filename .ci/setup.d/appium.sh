#!/usr/bin/env bash
# The code of Appium's real drivers, against which rnbg's commands are checked, and Selenium Grid.
set -euo pipefail

root="$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)"
cache="${RNBG_CI_CACHE:-$HOME/.cache/rnbg-ci}"
pom="$root/test/appium/rig/pom.xml"
drivers=(appium-android-driver@14.2.2 appium-uiautomator2-driver@8.7.0 appium-xcuitest-driver@12.13.1)

# In each folder, the file that is written last marks it as complete.
get_drivers() {
  local target="$cache/appium-drivers" driver archive
  [[ "$(cat "$target/versions" 2>/dev/null)" == "${drivers[*]}" ]] && return
  rm -rf "$target"
  mkdir -p "$target"
  cd "$target"
  npm pack --silent "${drivers[@]}" >/dev/null
  for driver in "${drivers[@]}"; do
    archive="${driver/@/-}.tgz"
    mkdir "${driver%@*}"
    tar -xzf "$archive" -C "${driver%@*}" --strip-components=3 package/build/lib
    rm "$archive"
  done
  echo "${drivers[*]}" >versions
}

get_grid() {
  local target="$cache/selenium-grid"
  cmp -s "$pom" "$target/pom.xml" && return
  rm -rf "$target"
  mkdir -p "$target"
  mvn --quiet --batch-mode --file "$pom" dependency:copy-dependencies -DoutputDirectory="$target"
  cp "$pom" "$target/pom.xml"
}

get_grid &
grid=$!
get_drivers
wait "$grid"
