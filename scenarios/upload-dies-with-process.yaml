# yaml-language-server: $schema=../dist/schema/scenario.json
name: a plain upload dies with the app's process
appId: dev.rnbg.harness
tags: [upload]
allowFindings: [upload-truncated]
files:
  # Large enough that the buffers between a real device and the receiver cannot hold it all.
  video.mp4: 40MB
steps:
  - setServer: { throttle: 1MB/s }
  - launchApp: { params: { behavior: none, uploadOnLaunch: true, uploadWith: process } }
  - assertUpload: { file: video.mp4, state: started }
  - backgroundApp
  - killApp
  - assertState: notRunning
  # At full speed, an upload that had survived would now complete.
  - setServer: {}
  - assertUpload: { file: video.mp4, state: aborted, within: 30s }
  - assertUpload: { file: video.mp4, state: complete, never: 2s }
