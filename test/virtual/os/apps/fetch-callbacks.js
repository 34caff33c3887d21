import BackgroundFetch from 'rnbf-callbacks';
import { fetchApp } from './fetch-app.js';

fetchApp(BackgroundFetch);
