# yaml-language-server: $schema=../../dist/schema/scenario.json
name: rn-fetch-blob sends a wrapped file in chunks
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/rn-fetch-blob.ts
libraries: [rn-fetch-blob]
virtualOnly: true
tags: [upload]
files:
  video.mp4: 2MB
steps:
  - launchApp
  - tapOn: Upload
  - assertUpload: { file: video.mp4, headers: { transfer-encoding: chunked } }
  - assertLog: 'upload finished: 200'
