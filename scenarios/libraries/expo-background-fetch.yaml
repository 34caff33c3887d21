# yaml-language-server: $schema=../../dist/schema/scenario.json
name: expo-background-fetch syncs while the app is away, also after a kill
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/expo-background-fetch.ts
libraries: [expo-background-fetch]
virtualOnly: true
tags: [libraries]
steps:
  - launchApp
  # On Android the library sets its alarm as the app leaves.
  - backgroundApp
  - assertTask: { id: sync, state: scheduled }
  - assertTask: { state: finished, within: 20m }
  - killApp
  - assertTask: { state: finished, within: 20m }
  - assertRequest: { method: POST, path: /sync, count: 2 }
