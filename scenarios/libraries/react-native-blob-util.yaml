# yaml-language-server: $schema=../../dist/schema/scenario.json
name: react-native-blob-util sends its form on Wi-Fi only
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/react-native-blob-util.ts
libraries: [react-native-blob-util]
virtualOnly: true
tags: [upload]
allowFindings: [request-failed]
files:
  video.mp4: 2MB
steps:
  - setDevice: { network: metered }
  - launchApp
  - tapOn: Upload
  - assertLog: upload failed
  - assertRequest: { path: /videos, never: 10s }
  - setDevice: { network: wifi }
  - tapOn: Upload
  - assertUpload: { file: video.mp4, fields: { album: holiday } }
  - assertLog: 'upload finished: 200'
