# yaml-language-server: $schema=../dist/schema/scenario.json
name: the fetch task keeps running for a day
appId: dev.rnbg.harness
tags: [fetch, long]
# A day passes in a moment on the virtual device.
virtualOnly: true
steps:
  - launchApp
  - backgroundApp
  - assertTask: { state: timedOut, never: 24h }
  - assertTask: finished
  - assertTask: scheduled
  - runTask
  - assertTask: finished
