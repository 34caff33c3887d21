# yaml-language-server: $schema=../dist/schema/scenario.json
name: the video arrives although the user leaves
appId: dev.rnbg.harness
tags: [upload]
files:
  video.mp4: 8MB
steps:
  - setServer: { throttle: 1MB/s }
  - launchApp: { params: { behavior: none, uploadOnLaunch: true } }
  - assertUpload: { file: video.mp4, state: started }
  - backgroundApp
  - assertState: background
  - assertUpload: { file: video.mp4, state: complete, count: 1, within: 1m }
