# yaml-language-server: $schema=../../dist/schema/scenario.json
name: expo-task-manager runs all tasks together, until one is unregistered
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/expo-task-manager.ts
libraries: [expo-task-manager]
virtualOnly: true
tags: [libraries]
steps:
  - launchApp
  - backgroundApp
  - runTask
  - assertTask: finished
  - assertTask: { id: migrate, state: notScheduled }
  - runTask
  - assertTask: finished
  - assertLog: { text: ran clean-up, count: 2 }
  - assertLog: { text: ran migrate, count: 1 }
