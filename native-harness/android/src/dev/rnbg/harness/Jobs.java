package dev.rnbg.harness;

import android.app.job.JobInfo;
import android.app.job.JobScheduler;
import android.content.ComponentName;
import android.content.Context;
import java.util.concurrent.TimeUnit;

/** Schedules the task under the ids that react-native-background-fetch gives it. */
final class Jobs {
  private static final String PERIODIC_TASK = "react-native-background-fetch";
  private static final String ONE_SHOT_TASK = "com.transistorsoft.customtask";
  private static final int PERIODIC_JOB = 999;

  private Jobs() {}

  static String taskOf(int jobId) {
    return jobId == PERIODIC_JOB ? PERIODIC_TASK : ONE_SHOT_TASK;
  }

  /** Leaves the job that the parameters ask for, and no other. */
  static void schedule(Context context, Parameters parameters) {
    JobScheduler scheduler = context.getSystemService(JobScheduler.class);
    if (parameters.behavior.equals("none")) {
      scheduler.cancelAll();
      return;
    }
    JobInfo wanted = describe(context, parameters);
    boolean alreadyThere = false;
    for (JobInfo job : scheduler.getAllPendingJobs()) {
      if (job.getId() != wanted.getId()) scheduler.cancel(job.getId());
      else alreadyThere = hasSameTerms(job, wanted);
    }
    // Scheduling an id again stops its job if that is running, and forgets a retry that is waiting.
    boolean scheduled = alreadyThere || scheduler.schedule(wanted) == JobScheduler.RESULT_SUCCESS;
    String id = "id=" + taskOf(wanted.getId());
    HarnessApplication.of(context).log.write(
        scheduled ? "scheduled " + id : "schedule-failed " + id + " error=refused");
  }

  private static JobInfo describe(Context context, Parameters parameters) {
    int id = parameters.oneShot ? ONE_SHOT_TASK.hashCode() : PERIODIC_JOB;
    JobInfo.Builder job = new JobInfo.Builder(id, new ComponentName(context, HarnessJobService.class))
        .setPersisted(parameters.startOnBoot)
        .setRequiresCharging(parameters.requiresCharging)
        .setRequiredNetworkType(parameters.requiresNetwork ? JobInfo.NETWORK_TYPE_ANY : JobInfo.NETWORK_TYPE_NONE);
    if (parameters.behavior.equals("upload")) {
      job.setBackoffCriteria(TimeUnit.SECONDS.toMillis(10), JobInfo.BACKOFF_POLICY_LINEAR);
    }
    if (parameters.oneShot) {
      job.setMinimumLatency(parameters.delay);
    } else {
      // A periodic job is due in the last `flex` of each period (JobStatus.createFromJobInfo). With the default,
      // the whole period, Android would start it at once, before the scenario has asked for it.
      job.setPeriodic(TimeUnit.MINUTES.toMillis(15), TimeUnit.MINUTES.toMillis(5));
    }
    return job.build();
  }

  // JobInfo has no equals() before Android 8.
  @SuppressWarnings("deprecation")
  private static boolean hasSameTerms(JobInfo a, JobInfo b) {
    return a.isPersisted() == b.isPersisted()
        && a.isRequireCharging() == b.isRequireCharging()
        && a.getNetworkType() == b.getNetworkType()
        && a.getMinLatencyMillis() == b.getMinLatencyMillis()
        && a.getBackoffPolicy() == b.getBackoffPolicy();
  }
}
