import axios from 'axios';
import { File, Paths } from 'expo-file-system';
import { registerOneButtonApp } from '../src/one-button-app';

registerOneButtonApp('Upload', async () => {
  const { uri } = new File(Paths.document, 'photo.jpg');
  const form = new FormData();
  form.append('album', 'holiday');
  // React Native reads `{ uri }` as a file, which the DOM's types do not know.
  form.append('photo', { uri, name: 'photo.jpg', type: 'image/jpeg' } as unknown as Blob);
  const { status } = await axios.post('https://api.example.com/photos', form, {
    headers: { 'Content-Type': 'multipart/form-data' },
  });
  console.log(`upload finished: ${status}`);
});
