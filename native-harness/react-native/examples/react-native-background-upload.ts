import { File, Paths } from 'expo-file-system';
import { Platform } from 'react-native';
import Upload from 'react-native-background-upload';
import { registerOneButtonApp } from '../src/one-button-app';

registerOneButtonApp('Upload', async () => {
  const { uri } = new File(Paths.document, 'video.mp4');
  const id = await Upload.startUpload({
    url: 'https://api.example.com/videos',
    // Android wants a bare path, and iOS a file URL.
    path: Platform.OS === 'android' ? uri.replace('file://', '') : uri,
    type: 'raw',
  });
  Upload.addListener('completed', id, ({ responseCode }) => console.log(`upload finished: ${responseCode}`));
  Upload.addListener('error', id, ({ error }) => console.log(`upload failed: ${error}`));
});
