import { File, Paths } from 'expo-file-system';
import { registerOneButtonApp } from '../src/one-button-app';

registerOneButtonApp('Upload', async () => {
  const video = new File(Paths.document, 'video.mp4');
  const { status } = await video.upload('https://api.example.com/videos', {
    httpMethod: 'PUT',
    headers: { 'Content-Type': 'video/mp4' },
  });
  console.log(`upload finished: ${status}`);
});
