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
  - launchApp
  - tapOn: Upload
  - assertUpload: { file: video.mp4, fields: { album: holiday } }
  - assertLog: 'upload finished: 200'
  - setDevice: { network: metered }
  - tapOn: Upload
  - assertLog: upload failed
  - assertRequest: { path: /videos, count: 1 }
