# yaml-language-server: $schema=../dist/schema/scenario.json
name: the task runs headless after the system killed the app
appId: dev.rnbg.harness
platforms: [android]
tags: [fetch, headless]
steps:
  - launchApp
  - assertTask: scheduled
  - backgroundApp
  - killApp
  - assertState: notRunning
  - runTask
  - assertTask: finished
  - assertLog: task-started id=react-native-background-fetch headless=true
