import { type ReactElement, useEffect, useState } from 'react';
import { Button, Linking, ScrollView, StyleSheet, Text, View } from 'react-native';
import { startScreen } from './launch';
import { log, useEvents } from './log';
import type { Params } from './params';
import { noteScreenShown } from './task';
import { upload } from './upload';
import { useVisibility } from './use-visibility';

function logLink(url: string | null): void {
  if (url?.startsWith('rnbg-harness:')) log('link', { url });
}

/** The launch params are its props. */
export function App(props: Record<string, unknown>): ReactElement {
  const [params, setParams] = useState<Params>();

  useEffect(() => {
    void startScreen(props).then(setParams);
    void Linking.getInitialURL().then(logLink);
    const links = Linking.addEventListener('url', ({ url }) => logLink(url));
    return () => links.remove();
  }, []);

  const { isForeground, timeInForeground, timeInBackground } = useVisibility({
    onForeground(after) {
      noteScreenShown();
      log('foreground', { after });
    },
    onBackground: (after) => log('background', { after }),
  });
  const events = useEvents();

  return (
    <View style={styles.screen}>
      <Text style={styles.title}>rnbg harness</Text>
      <Text testID="visibility">{isForeground ? 'In the foreground' : 'In the background'}</Text>
      <Text>
        {timeInForeground} ms in front, {timeInBackground} ms behind
      </Text>
      <Button
        title="Upload"
        accessibilityLabel="Upload"
        disabled={!params}
        onPress={() => params && void upload(params, params.uploadWith)}
      />
      <ScrollView>
        {events.map(({ number, name, details }) => (
          <Text key={number}>
            <Text style={styles.event}>{name}</Text> {details}
          </Text>
        ))}
      </ScrollView>
    </View>
  );
}

const styles = StyleSheet.create({
  screen: { flex: 1, gap: 12, padding: 24, paddingTop: 64, backgroundColor: 'white' },
  title: { fontSize: 24, fontWeight: 'bold' },
  event: { fontWeight: 'bold' },
});
