# yaml-language-server: $schema=../../dist/schema/scenario.json
name: the app hears that its WebSocket went with the network
appId: dev.rnbg.harness
entry: ../../native-harness/react-native/examples/websocket.ts
virtualOnly: true
tags: [websocket]
steps:
  - launchApp
  - tapOn: Connect
  - assertLog: socket opened
  - setDevice: { network: offline }
  - assertLog: 'socket closed: 1006'
