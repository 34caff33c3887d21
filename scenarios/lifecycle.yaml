# yaml-language-server: $schema=../dist/schema/scenario.json
name: the app sees each change of state, and how long the last one took
appId: dev.rnbg.harness
tags: [lifecycle]
steps:
  - launchApp: { params: { behavior: none } }
  - assertState: foreground
  - assertLog: foreground after=0
  - wait: 1s
  - backgroundApp
  - assertState: background
  # At least a second; a real device adds its own time.
  - assertLog: /background after=\d{4,}/
  - wait: 2s
  - resumeApp
  - assertState: foreground
  - assertLog: /foreground after=([2-9]\d{3}|\d{5,})/
  - assertLog: { text: background after=, count: 1 }
