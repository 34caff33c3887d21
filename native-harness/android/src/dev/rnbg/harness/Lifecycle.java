package dev.rnbg.harness;

import android.os.SystemClock;

/** Logs who started the process, and how long it stays in front and behind. */
final class Lifecycle {
  private final EventLog log;
  private boolean launched;
  private boolean wasShown;
  private long changedAt;

  Lifecycle(EventLog log) {
    this.log = log;
  }

  /** The first component to be created tells why the process was started. */
  void launchedBy(String starter) {
    if (!launched) log.write("launched by=" + starter);
    launched = true;
  }

  void enterForeground() {
    long away = restartWatch();
    log.write("foreground after=" + (wasShown ? away : 0));
    wasShown = true;
  }

  void enterBackground() {
    log.write("background after=" + restartWatch());
  }

  boolean isHeadless() {
    return !wasShown;
  }

  private long restartWatch() {
    long previous = changedAt;
    changedAt = SystemClock.elapsedRealtime();
    return changedAt - previous;
  }
}
