import RNFetchBlob from 'rn-fetch-blob';
import { registerOneButtonApp } from '../src/one-button-app';

registerOneButtonApp('Upload', async () => {
  // A bare path: on iOS, one that starts with file:// is sent as 0 bytes, with no error.
  const path = `${RNFetchBlob.fs.dirs.DocumentDir}/video.mp4`;
  const headers = { 'Content-Type': 'video/mp4', 'Transfer-Encoding': 'chunked' };
  const response = await RNFetchBlob.fetch(
    'PUT',
    'https://api.example.com/videos',
    headers,
    RNFetchBlob.wrap(path),
  );
  console.log(`upload finished: ${response.info().status}`);
});
