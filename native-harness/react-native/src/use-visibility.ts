import { useEffect, useRef, useState } from 'react';
import { AppState, type AppStateStatus } from 'react-native';

export interface Visibility {
  isForeground: boolean;
  isBackground: boolean;
  /** The milliseconds spent in each, over the stays that have ended. */
  timeInForeground: number;
  timeInBackground: number;
}

export interface VisibilityCallbacks {
  /** Gets the length of the stay in the background that has just ended: 0 at launch. */
  onForeground?(timeInBackground: number): void;
  onBackground?(timeInForeground: number): void;
}

const UNKNOWN: Visibility = {
  isForeground: false,
  isBackground: false,
  timeInForeground: 0,
  timeInBackground: 0,
};

/** Whether the app is in front. iOS's passing `inactive` state counts as the state before it. */
export function useVisibility(callbacks: VisibilityCallbacks = {}): Visibility {
  const [visibility, setVisibility] = useState(UNKNOWN);
  const latestCallbacks = useRef(callbacks);
  useEffect(() => {
    latestCallbacks.current = callbacks;
  });

  useEffect(() => {
    let current = UNKNOWN;
    let since: number | undefined;

    function follow(state: AppStateStatus): void {
      const isForeground = state === 'active';
      if (isForeground ? current.isForeground : state !== 'background' || current.isBackground) return;
      const hasBeenInFront = since !== undefined;
      const stay = Date.now() - (since ?? Date.now());
      if (isForeground || hasBeenInFront) since = Date.now();
      current = {
        isForeground,
        isBackground: !isForeground,
        timeInForeground: current.timeInForeground + (isForeground ? 0 : stay),
        timeInBackground: current.timeInBackground + (isForeground ? stay : 0),
      };
      setVisibility(current);
      if (isForeground) latestCallbacks.current.onForeground?.(stay);
      else if (hasBeenInFront) latestCallbacks.current.onBackground?.(stay);
    }

    follow(AppState.currentState);
    const subscription = AppState.addEventListener('change', follow);
    return () => subscription.remove();
  }, []);

  return visibility;
}
