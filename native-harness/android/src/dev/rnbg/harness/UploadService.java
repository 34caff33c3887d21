package dev.rnbg.harness;

import android.app.Notification;
import android.app.NotificationChannel;
import android.app.NotificationManager;
import android.app.Service;
import android.content.Context;
import android.content.Intent;
import android.os.Build;
import android.os.IBinder;
import android.os.PowerManager;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A dataSync foreground service that stays until its last upload has ended. */
public final class UploadService extends Service {
  private static final String CHANNEL = "uploads";
  private static final int NOTIFICATION = 1;

  private final List<Upload> uploads = new ArrayList<>();
  private int unfinished;
  private int lastStartId;
  private PowerManager.WakeLock wakeLock;

  static void start(Context context) {
    Intent intent = new Intent(context, UploadService.class);
    if (Build.VERSION.SDK_INT >= 26) context.startForegroundService(intent);
    else context.startService(intent);
  }

  @Override
  public void onCreate() {
    super.onCreate();
    // A foreground service keeps the process, but not the CPU once the screen is off.
    wakeLock = getSystemService(PowerManager.class).newWakeLock(PowerManager.PARTIAL_WAKE_LOCK, "rnbg:upload");
    wakeLock.acquire(TimeUnit.HOURS.toMillis(6));
  }

  @Override
  public int onStartCommand(Intent intent, int flags, int startId) {
    // Without a type, the one in the manifest applies.
    startForeground(NOTIFICATION, notification());
    lastStartId = startId;
    unfinished++;
    uploads.add(Upload.start(this, Parameters.load(this), this::onUploadEnd));
    return START_NOT_STICKY;
  }

  /** Android 15 and later call this when the time for dataSync is used up. No @Override: it compiles on 14 too. */
  public void onTimeout(int startId, int type) {
    cancelUploads("the foreground service timed out");
  }

  @Override
  public void onDestroy() {
    cancelUploads("the foreground service was stopped");
    if (wakeLock.isHeld()) wakeLock.release();
    super.onDestroy();
  }

  @Override
  public IBinder onBind(Intent intent) {
    return null;
  }

  private void onUploadEnd() {
    if (--unfinished == 0) stopSelf(lastStartId);
  }

  private void cancelUploads(String why) {
    for (Upload upload : uploads) upload.cancel(why);
  }

  @SuppressWarnings("deprecation") // Android 7 has no channels.
  private Notification notification() {
    Notification.Builder builder = new Notification.Builder(this)
        .setSmallIcon(android.R.drawable.stat_sys_upload)
        .setContentTitle("Uploading");
    if (Build.VERSION.SDK_INT >= 26) {
      getSystemService(NotificationManager.class)
          .createNotificationChannel(
              new NotificationChannel(CHANNEL, "Uploads", NotificationManager.IMPORTANCE_LOW));
      builder.setChannelId(CHANNEL);
    }
    return builder.build();
  }
}
