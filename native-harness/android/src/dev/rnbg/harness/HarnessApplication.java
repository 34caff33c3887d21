package dev.rnbg.harness;

import android.app.Application;
import android.content.Context;

/** Holds what lasts as long as the process. */
public final class HarnessApplication extends Application {
  final EventLog log = new EventLog();
  final Lifecycle lifecycle = new Lifecycle(log);

  static HarnessApplication of(Context context) {
    return (HarnessApplication) context.getApplicationContext();
  }
}
