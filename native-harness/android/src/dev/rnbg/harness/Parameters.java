package dev.rnbg.harness;

import android.content.Context;
import android.content.SharedPreferences;
import android.os.Bundle;

/** The launch parameters, stored so that a start by the system has them too. */
final class Parameters {
  private static final String[] NAMES = {
    "behavior", "task", "delay", "headless", "startOnBoot", "requiresCharging", "requiresNetwork",
    "uploadOnLaunch", "uploadWith", "uploadAs", "file", "receiverUrl",
  };

  final String behavior;
  final boolean oneShot;
  final long delay;
  final boolean headless;
  final boolean startOnBoot;
  final boolean requiresCharging;
  final boolean requiresNetwork;
  final boolean uploadOnLaunch;
  final boolean uploadInProcess;
  final boolean multipart;
  final String file;
  final String receiverUrl;

  private Parameters(SharedPreferences stored) {
    behavior = stored.getString("behavior", "finish");
    oneShot = stored.getString("task", "periodic").equals("oneShot");
    delay = number(stored, "delay", 60_000);
    headless = flag(stored, "headless", true);
    startOnBoot = flag(stored, "startOnBoot", true);
    requiresCharging = flag(stored, "requiresCharging", false);
    requiresNetwork = flag(stored, "requiresNetwork", false);
    uploadOnLaunch = flag(stored, "uploadOnLaunch", false);
    uploadInProcess = stored.getString("uploadWith", "background").equals("process");
    multipart = stored.getString("uploadAs", "raw").equals("multipart");
    file = stored.getString("file", "video.mp4");
    receiverUrl = stored.getString("receiverUrl", "http://127.0.0.1:8383");
  }

  static Parameters load(Context context) {
    return new Parameters(preferences(context));
  }

  /** Replaces the stored parameters, unless the extras hold none, as after a tap on the icon or a link. */
  @SuppressWarnings("deprecation") // Bundle.get is the only getter that takes an extra of any type.
  static boolean store(Context context, Bundle extras) {
    if (extras == null) return false;
    SharedPreferences.Editor editor = preferences(context).edit().clear();
    boolean any = false;
    for (String name : NAMES) {
      Object value = extras.get(name);
      if (value == null) continue;
      editor.putString(name, value.toString());
      any = true;
    }
    // Not apply(): the process may be killed the next moment.
    if (any) editor.commit();
    return any;
  }

  private static SharedPreferences preferences(Context context) {
    return context.getSharedPreferences("parameters", Context.MODE_PRIVATE);
  }

  private static boolean flag(SharedPreferences stored, String name, boolean fallback) {
    return stored.getString(name, String.valueOf(fallback)).matches("(?i)true|yes|1");
  }

  private static long number(SharedPreferences stored, String name, long fallback) {
    try {
      return Math.max(0, (long) Double.parseDouble(stored.getString(name, "")));
    } catch (NumberFormatException absentOrNoNumber) {
      return fallback;
    }
  }
}
