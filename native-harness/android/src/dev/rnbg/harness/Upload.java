package dev.rnbg.harness;

import android.content.Context;
import android.os.Handler;
import android.os.Looper;
import java.io.File;
import java.io.IOException;

/** One upload, sent from a thread of its own. Its methods, its log lines and `onEnd` belong to the main thread. */
final class Upload {
  private final EventLog log;
  private final String name;
  private final FilePost post;
  private final Runnable onEnd;
  private boolean ended;

  private Upload(Context context, Parameters parameters, Runnable onEnd) {
    this.log = HarnessApplication.of(context).log;
    this.name = parameters.file;
    this.post = new FilePost(
        parameters.receiverUrl + "/upload", new File(context.getFilesDir(), name), parameters.multipart);
    this.onEnd = onEnd;
  }

  static Upload start(Context context, Parameters parameters, Runnable onEnd) {
    Upload upload = new Upload(context, parameters, onEnd);
    upload.log.write("upload-started file=" + upload.name);
    new Thread(upload::send, "upload").start();
    return upload;
  }

  void cancel(String why) {
    // Closing a connection may block, which the main thread must not.
    new Thread(post::abort, "upload-abort").start();
    end(failure(why));
  }

  private void send() {
    String outcome = attempt();
    new Handler(Looper.getMainLooper()).post(() -> end(outcome));
  }

  private String attempt() {
    try {
      return "upload-finished file=" + name + " status=" + post.send();
    } catch (IOException | RuntimeException error) {
      return failure(error.toString());
    }
  }

  private String failure(String error) {
    return "upload-failed file=" + name + " error=" + error;
  }

  private void end(String outcome) {
    if (ended) return;
    ended = true;
    log.write(outcome);
    onEnd.run();
  }
}
