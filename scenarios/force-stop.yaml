# yaml-language-server: $schema=../dist/schema/scenario.json
name: a force-stop cancels the task, and the next launch schedules it again
appId: dev.rnbg.harness
platforms: [android]
tags: [fetch, lifecycle]
steps:
  - launchApp
  - assertTask: scheduled
  - stopApp
  - assertState: notRunning
  - assertTask: notScheduled
  - launchApp
  - assertTask: scheduled
