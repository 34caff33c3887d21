/** npm names of the background and upload libraries that rnbg knows. */
export const LIBRARIES = [
  'react-native-background-fetch',
  'expo-task-manager',
  'expo-background-task',
  'expo-background-fetch',
  'expo-file-system',
  'react-native-background-upload',
  'react-native-background-actions',
  'react-native-blob-util',
  'rn-fetch-blob',
] as const;

export type LibraryName = (typeof LIBRARIES)[number];
