import { useEffect } from 'react';
import { AppRegistry } from 'react-native';

export const ENDPOINT = 'https://api.example.com/upload';

/** The result of `work`, or its error as text. */
export async function attempt(work) {
  try {
    return await work();
  } catch (error) {
    return `${error.code ?? error.name}: ${error.message}`;
  }
}

/** Runs the export that the launch parameter `run` names, and logs how it ended. */
export function register(exported) {
  function Root({ run, ...params }) {
    useEffect(() => {
      Promise.resolve()
        .then(() => exported[run](params))
        .then(
          (value) => ({ value }),
          (error) => ({ thrown: error.message }),
        )
        .then((outcome) => console.log(`outcome ${JSON.stringify(outcome)}`));
    }, []);
    return null;
  }
  AppRegistry.registerComponent('main', () => Root);
}
