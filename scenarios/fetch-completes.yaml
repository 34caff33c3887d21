# yaml-language-server: $schema=../dist/schema/scenario.json
name: the fetch task runs in the background and finishes
appId: dev.rnbg.harness
tags: [fetch]
steps:
  - launchApp
  - assertTask: scheduled
  - backgroundApp
  - runTask
  - assertTask: finished
  - assertLog: task-finished id=react-native-background-fetch
