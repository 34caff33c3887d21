import BlobUtil from 'react-native-blob-util';
import { registerOneButtonApp } from '../src/one-button-app';

registerOneButtonApp('Upload', async () => {
  const path = `${BlobUtil.fs.dirs.DocumentDir}/video.mp4`;
  const response = await BlobUtil.config({ wifiOnly: true }).fetch(
    'POST',
    'https://api.example.com/videos',
    {},
    [
      { name: 'album', data: 'holiday' },
      { name: 'video', filename: 'video.mp4', type: 'video/mp4', data: BlobUtil.wrap(path) },
    ],
  );
  console.log(`upload finished: ${response.info().status}`);
});
