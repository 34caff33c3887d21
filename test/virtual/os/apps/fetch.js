import BackgroundFetch from 'react-native-background-fetch';
import { fetchApp } from './fetch-app.js';

fetchApp(BackgroundFetch);
