package dev.rnbg.puppet;

import static org.robolectric.Shadows.shadowOf;

import android.app.Application;
import android.app.job.JobInfo;
import android.app.job.JobParameters;
import android.app.job.JobScheduler;
import android.content.Intent;
import android.net.Uri;
import android.os.Bundle;
import android.os.Looper;
import android.view.View;
import android.widget.TextView;
import dev.rnbg.harness.HarnessJobService;
import dev.rnbg.harness.MainActivity;
import dev.rnbg.harness.UploadService;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.json.JSONArray;
import org.json.JSONException;
import org.json.JSONObject;
import org.robolectric.Robolectric;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.android.controller.ServiceController;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowLog;
import org.robolectric.shadows.ShadowPowerManager;
import org.robolectric.util.ReflectionHelpers;

/** What the system and the user can do to one process of the app, and what they can see of it. */
final class AppProcess {
  private final Application app = RuntimeEnvironment.getApplication();
  private final JobScheduler scheduler = app.getSystemService(JobScheduler.class);
  private ActivityController<MainActivity> activity;
  private HarnessJobService jobService;
  private ServiceController<UploadService> uploadService;
  private int startId;
  private Path disk;

  Object perform(String name, JSONObject command) throws IOException, JSONException {
    Object returned = null;
    switch (name) {
      case "mount" -> copyData(disk = Path.of(command.getString("disk")), app.getDataDir().toPath());
      case "die" -> copyData(app.getDataDir().toPath(), disk);
      case "launch" -> activity = Robolectric.buildActivity(MainActivity.class, intentOf(command)).setup();
      case "restore" ->
        activity = Robolectric.buildActivity(MainActivity.class, intentOf(command)).setup(new Bundle());
      case "deliver" -> activity.pause().newIntent(intentOf(command)).resume();
      case "home" -> activity.pause().stop();
      case "resume" -> activity.restart().resume();
      case "close" -> activity.pause().stop().destroy();
      case "tap" ->
        viewsWith(command.getString("text"), View.FIND_VIEWS_WITH_CONTENT_DESCRIPTION).get(0).performClick();
      case "startJob" -> returned = jobService().onStartJob(jobParameters(command));
      case "stopJob" -> returned = jobService().onStopJob(jobParameters(command));
      case "timeOutService" -> uploadService.get().onTimeout(startId, 1);
      case "destroyService" -> uploadService.destroy();
      case "wait" -> shadowOf(Looper.getMainLooper()).idleFor(Duration.ofMillis(command.getLong("ms")));
      default -> throw new IOException("Unknown command " + name);
    }
    shadowOf(Looper.getMainLooper()).idle();
    startRequestedServices();
    return returned;
  }

  JSONObject describe(JSONObject answer) throws JSONException {
    JSONArray log = new JSONArray();
    for (ShadowLog.LogItem item : ShadowLog.getLogs()) {
      log.put(new JSONObject()
              .put("level", "VDIWEF".substring(item.type - 2, item.type - 1))
              .put("tag", item.tag)
              .put("text", item.msg));
    }
    JSONArray jobs = new JSONArray();
    for (JobInfo job : scheduler.getAllPendingJobs()) jobs.put(describe(job));
    JSONArray screen = new JSONArray();
    if (activity != null)
      for (View row : viewsWith("[rnbg", View.FIND_VIEWS_WITH_TEXT)) screen.put(((TextView) row).getText());
    if (jobService != null) answer.put("jobFinished", shadowOf(jobService).getIsJobFinished());
    if (uploadService != null) {
      answer.put("service", new JSONObject()
          .put("foreground", shadowOf(uploadService.get()).getLastForegroundNotification() != null)
          .put("stopped", shadowOf(uploadService.get()).isStoppedBySelf())
          .put("awake", ShadowPowerManager.getLatestWakeLock().isHeld()));
    }
    return answer.put("log", log).put("jobs", jobs).put("screen", screen);
  }

  @SuppressWarnings("deprecation")
  private static JSONObject describe(JobInfo job) throws JSONException {
    return new JSONObject()
        .put("id", job.getId())
        .put("instance", System.identityHashCode(job))
        .put("service", job.getService().getClassName())
        .put("interval", job.getIntervalMillis())
        .put("flex", job.isPeriodic() ? job.getFlexMillis() : 0)
        .put("delay", job.getMinLatencyMillis())
        .put("persisted", job.isPersisted())
        .put("charging", job.isRequireCharging())
        .put("network", job.getNetworkType() != JobInfo.NETWORK_TYPE_NONE);
  }

  private HarnessJobService jobService() {
    if (jobService == null) jobService = Robolectric.setupService(HarnessJobService.class);
    return jobService;
  }

  private void startRequestedServices() {
    for (Intent intent; (intent = shadowOf(app).getNextStartedService()) != null; ) {
      if (uploadService == null) uploadService = Robolectric.buildService(UploadService.class, intent).create();
      uploadService.startCommand(0, ++startId);
    }
  }

  private List<View> viewsWith(String text, int where) {
    ArrayList<View> found = new ArrayList<>();
    activity.get().getWindow().getDecorView().findViewsWithText(found, text, where);
    return found;
  }

  private Intent intentOf(JSONObject command) throws JSONException {
    Intent intent = new Intent(app, MainActivity.class);
    if (command.has("url")) intent.setData(Uri.parse(command.getString("url")));
    JSONObject extras = command.has("extras") ? command.getJSONObject("extras") : new JSONObject();
    for (Iterator<String> names = extras.keys(); names.hasNext(); ) {
      String name = names.next();
      intent.putExtra(name, (java.io.Serializable) extras.get(name));
    }
    return intent;
  }

  private static JobParameters jobParameters(JSONObject command) throws JSONException {
    JobParameters job = Shadow.newInstanceOf(JobParameters.class);
    ReflectionHelpers.setField(job, "jobId", command.getInt("id"));
    if (command.has("reason")) ReflectionHelpers.setField(job, "mStopReason", command.getInt("reason"));
    return job;
  }

  private static void copyData(Path from, Path to) throws IOException {
    for (String folder : List.of("files", "shared_prefs")) {
      File[] files = from.resolve(folder).toFile().listFiles();
      Path target = Files.createDirectories(to.resolve(folder));
      if (files == null) continue;
      for (File file : files)
        Files.copy(file.toPath(), target.resolve(file.getName()), StandardCopyOption.REPLACE_EXISTING);
    }
  }
}
