# yaml-language-server: $schema=../dist/schema/scenario.json
name: the task outlives a reboot
appId: dev.rnbg.harness
platforms: [android]
tags: [fetch, reboot]
steps:
  - launchApp
  - assertTask: scheduled
  - backgroundApp
  # Android takes up to 10 seconds to write down its jobs, and that the app is no longer force-stopped.
  - wait: 12s
  - reboot
  - assertTask: { state: scheduled, within: 1m }
  - runTask
  - assertTask: finished
