# yaml-language-server: $schema=../dist/schema/scenario.json
name: a task that needs the network waits for it
appId: dev.rnbg.harness
platforms: [android]
tags: [constraints]
steps:
  - setDevice: { network: offline }
  - launchApp: { params: { task: oneShot, delay: 1500, requiresNetwork: true } }
  - assertTask: scheduled
  - backgroundApp
  - assertTask: { state: running, never: 5s }
  - setDevice: { network: wifi }
  - assertTask: { state: finished, count: 1, within: 2m }
