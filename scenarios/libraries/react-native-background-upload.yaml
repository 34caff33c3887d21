# yaml-language-server: $schema=../../dist/schema/scenario.json
name: react-native-background-upload delivers once after a dropped connection
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/react-native-background-upload.ts
libraries: [react-native-background-upload]
virtualOnly: true
tags: [upload]
files:
  video.mp4: 4MB
steps:
  - setServer: { throttle: 1MB/s }
  - setServer: { dropAfter: 1MB, times: 1 }
  - launchApp
  - tapOn: Upload
  - backgroundApp
  - assertUpload: { file: video.mp4, state: aborted }
  - assertUpload: { file: video.mp4, state: complete, count: 1, within: 1m }
  - resumeApp
  - assertLog: 'upload finished: 200'
