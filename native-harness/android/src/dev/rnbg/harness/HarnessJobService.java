package dev.rnbg.harness;

import android.app.job.JobParameters;
import android.app.job.JobService;
import android.os.Build;
import android.os.Handler;
import android.os.Looper;
import android.util.SparseArray;

/** Does what the parameter `behavior` says. */
public final class HarnessJobService extends JobService {
  /** What a running job does when it is stopped. */
  private static final class Run {
    boolean letsGo;
    Upload upload;
  }

  private final SparseArray<Run> runs = new SparseArray<>();
  private HarnessApplication app;

  @Override
  public void onCreate() {
    super.onCreate();
    app = HarnessApplication.of(this);
    app.lifecycle.launchedBy("system");
  }

  @Override
  public boolean onStartJob(JobParameters job) {
    Parameters parameters = Parameters.load(this);
    boolean headless = app.lifecycle.isHeadless();
    if (headless && !parameters.headless) return false;

    Run run = new Run();
    run.letsGo = !parameters.behavior.equals("ignore");
    runs.put(job.getJobId(), run);
    log("task-started", job, " headless=" + headless);
    switch (parameters.behavior) {
      case "hang":
      case "ignore":
        break;
      case "crash":
        // Posted, so that the job has begun for the system too.
        new Handler(Looper.getMainLooper()).post(() -> {
          throw new IllegalStateException("The harness task crashed, as its parameters ask");
        });
        break;
      case "upload":
        run.upload = Upload.start(this, parameters, () -> finish(job, run));
        break;
      default:
        new Handler(Looper.getMainLooper()).post(() -> finish(job, run));
    }
    return true;
  }

  /** Asks for a retry only if an upload was cut short. After a process death Android retries by itself. */
  @Override
  public boolean onStopJob(JobParameters job) {
    Run run = runs.get(job.getJobId());
    if (run == null) return false;
    runs.remove(job.getJobId());
    log("task-timeout", job,
        " reason=" + (Build.VERSION.SDK_INT >= 31 ? stopReasonName(job.getStopReason()) : "unknown"));
    if (run.upload != null) run.upload.cancel("the job was stopped");
    if (run.letsGo) log("task-finished", job, "");
    return run.upload != null;
  }

  private void finish(JobParameters job, Run run) {
    if (runs.get(job.getJobId()) != run) return;
    runs.remove(job.getJobId());
    log("task-finished", job, "");
    jobFinished(job, false);
  }

  private void log(String event, JobParameters job, String more) {
    app.log.write(event + " id=" + Jobs.taskOf(job.getJobId()) + more);
  }

  /** JobParameters.STOP_REASON_*, by number. */
  private static String stopReasonName(int reason) {
    String[] names = {
      "undefined", "cancelled_by_app", "preempt", "timeout", "device_state", "constraint_battery_not_low",
      "constraint_charging", "constraint_connectivity", "constraint_device_idle", "constraint_storage_not_low",
      "quota", "background_restriction", "app_standby", "user", "system_processing",
      "estimated_app_launch_time_changed", "timeout_abandoned",
    };
    return reason >= 0 && reason < names.length ? names[reason] : String.valueOf(reason);
  }
}
