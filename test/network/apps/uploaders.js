import { File, Paths } from 'expo-file-system';
import * as FileSystem from 'expo-file-system/legacy';
import { Platform } from 'react-native';
import Upload from 'react-native-background-upload';
import BlobUtil from 'react-native-blob-util';
import RNFetchBlob from 'rn-fetch-blob';
import { ENDPOINT } from './register.js';

export { xhr } from './react-native.js';

const uri = `${FileSystem.documentDirectory}video.mp4`;
const path = uri.replace('file://', '');

export async function backgroundUpload({ cancel, suffix = '', wrongForm = false, ...options }) {
  const file = (Platform.OS === 'android') === wrongForm ? uri : path;
  const id = await Upload.startUpload({ url: ENDPOINT, path: file + suffix, ...options });
  if (cancel) Upload.addListener('progress', id, () => Upload.cancelUpload(id));
  return new Promise((resolve) => {
    for (const event of ['completed', 'error', 'cancelled']) {
      Upload.addListener(event, id, (details) => resolve({ event, ...details }));
    }
  });
}

export const backgroundMultipart = (options) =>
  backgroundUpload({ type: 'multipart', field: 'video', parameters: { album: 'holiday' }, ...options });

const wrapped = (library, config) =>
  library
    .config(config)
    .fetch('PUT', ENDPOINT, {}, library.wrap(path))
    .then(() => 'sent');

export const blobUtil = () => wrapped(BlobUtil, {});
export const blobUtilInBackground = () => wrapped(BlobUtil, { IOSBackgroundTask: true });
export const fetchBlob = () => wrapped(RNFetchBlob, {});
export const fetchBlobInBackground = () => wrapped(RNFetchBlob, { IOSBackgroundTask: true });
export const expoLegacy = () => FileSystem.uploadAsync(ENDPOINT, uri);
export const expoFile = () => new File(Paths.document, 'video.mp4').upload(ENDPOINT);
export const expoForeground = () =>
  new File(Paths.document, 'video.mp4').upload(ENDPOINT, { sessionType: 'foreground' });
