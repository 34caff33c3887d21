# yaml-language-server: $schema=../../dist/schema/scenario.json
name: axios sends a file in a FormData
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/axios.ts
libraries: [axios]
virtualOnly: true
tags: [upload]
files:
  photo.jpg: 500KB
steps:
  - launchApp
  - tapOn: Upload
  - assertUpload: { file: photo.jpg, path: /photos, fields: { album: holiday } }
  - assertLog: 'upload finished: 200'
