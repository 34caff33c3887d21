# yaml-language-server: $schema=../../dist/schema/scenario.json
name: react-native-background-fetch syncs in the background and after a kill
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/react-native-background-fetch.ts
libraries: [react-native-background-fetch]
virtualOnly: true
tags: [libraries]
steps:
  - launchApp
  - backgroundApp
  - runTask
  - assertTask: finished
  - killApp
  - runTask
  - assertTask: finished
  - assertRequest: { method: POST, path: /sync, count: 2 }
