# yaml-language-server: $schema=../../dist/schema/scenario.json
name: expo-file-system uploads in the background, and on iOS after a kill
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/expo-file-system.ts
libraries: [expo-file-system]
virtualOnly: true
tags: [upload]
files:
  video.mp4: 4MB
steps:
  - setServer: { throttle: 1MB/s }
  - launchApp
  - tapOn: Upload
  - assertUpload: { file: video.mp4, state: started }
  - backgroundApp
  # A background URLSession outlives the app. On Android the upload would die with it.
  - when:
      platform: ios
      steps:
        - killApp
  - assertUpload: { file: video.mp4, path: /videos, count: 1, within: 1m }
