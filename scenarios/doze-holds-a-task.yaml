# yaml-language-server: $schema=../dist/schema/scenario.json
name: Doze holds a task back until it ends
appId: dev.rnbg.harness
platforms: [android]
tags: [constraints]
steps:
  # The delay leaves time to reach Doze before the task is due.
  - launchApp: { params: { task: oneShot, delay: 8000 } }
  - assertTask: scheduled
  - backgroundApp
  - setDevice: { doze: true }
  - assertTask: scheduled
  - assertTask: { state: running, never: 10s }
  - setDevice: { doze: false }
  - assertTask: { state: finished, count: 1, within: 2m }
