import { registerRootComponent } from 'expo';
import { AppState, Platform } from 'react-native';
import BackgroundFetch from 'react-native-background-fetch';
import { App } from './src/App';
import { startBySystem } from './src/launch';
import { handleHeadlessEvent } from './src/task';

// A start by the system may mount nothing, so all that it needs is set up here.
BackgroundFetch.registerHeadlessTask((event) => handleHeadlessEvent(event, startBySystem()));
if (Platform.OS === 'ios' && AppState.currentState === 'background') void startBySystem();

registerRootComponent(App);
