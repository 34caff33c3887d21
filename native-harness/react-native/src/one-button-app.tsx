import { registerRootComponent } from 'expo';
import { Button } from 'react-native';

/** The screen of the upload examples. */
export function registerOneButtonApp(title: string, onPress: () => Promise<void> | void): void {
  const press = async (): Promise<void> => {
    try {
      await onPress();
    } catch (error) {
      console.log(`upload failed: ${error instanceof Error ? error.message : String(error)}`);
    }
  };
  registerRootComponent(() => <Button title={title} onPress={press} />);
}
