package dev.rnbg.harness;

import android.util.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Writes the numbered lines that scenarios assert on. Main thread only. */
final class EventLog {
  private static final String TAG = "RnbgHarness";

  private final List<String> lines = new ArrayList<>();
  private Consumer<String> watcher;

  void write(String event) {
    String line = "[rnbg " + (lines.size() + 1) + "] " + event.replaceAll("[\\r\\n]+", " ");
    lines.add(line);
    Log.i(TAG, line);
    if (watcher != null) watcher.accept(line);
  }

  /** Hands over the lines so far, then each new one. */
  void watch(Consumer<String> newWatcher) {
    watcher = newWatcher;
    for (String line : lines) watcher.accept(line);
  }

  /** A new activity may be created before the old one is destroyed, so each removes only its own watcher. */
  void unwatch(Consumer<String> oldWatcher) {
    if (watcher == oldWatcher) watcher = null;
  }
}
