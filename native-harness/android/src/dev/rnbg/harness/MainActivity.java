package dev.rnbg.harness;

import android.app.Activity;
import android.content.Intent;
import android.graphics.Typeface;
import android.os.Bundle;
import android.view.View;
import android.widget.Button;
import android.widget.LinearLayout;
import android.widget.ScrollView;
import android.widget.TextView;
import java.util.function.Consumer;

/** Takes the launch parameters, and shows the button `Upload` above the events of this process. */
public final class MainActivity extends Activity {
  private final Consumer<String> showEvent = this::showEvent;
  private HarnessApplication app;
  private LinearLayout events;
  /** What came with a launch. It waits for onResume: only an app in front may start a foreground service. */
  private Intent unhandled;

  @Override
  protected void onCreate(Bundle savedState) {
    super.onCreate(savedState);
    app = HarnessApplication.of(this);
    app.lifecycle.launchedBy("user");
    setContentView(createScreen());
    app.log.watch(showEvent);
    // An activity that Android restores is given its first intent again.
    boolean restored =
        savedState != null || (getIntent().getFlags() & Intent.FLAG_ACTIVITY_LAUNCHED_FROM_HISTORY) != 0;
    unhandled = restored ? new Intent() : getIntent();
    applyParameters(unhandled, true);
  }

  @Override
  protected void onNewIntent(Intent intent) {
    super.onNewIntent(intent);
    unhandled = intent;
    applyParameters(intent, false);
  }

  // React Native's AppState also changes at onResume and onPause.
  @Override
  protected void onResume() {
    super.onResume();
    app.lifecycle.enterForeground();
    if (unhandled == null) return;
    if (unhandled.getData() != null) app.log.write("link url=" + unhandled.getDataString());
    if (unhandled.hasExtra("uploadOnLaunch") && Parameters.load(this).uploadOnLaunch) upload();
    unhandled = null;
  }

  @Override
  protected void onPause() {
    app.lifecycle.enterBackground();
    super.onPause();
  }

  @Override
  protected void onDestroy() {
    app.log.unwatch(showEvent);
    super.onDestroy();
  }

  private void applyParameters(Intent intent, boolean isLaunch) {
    if (Parameters.store(this, intent.getExtras()) || isLaunch) Jobs.schedule(this, Parameters.load(this));
  }

  private void upload() {
    Parameters parameters = Parameters.load(this);
    if (parameters.uploadInProcess) {
      Upload.start(this, parameters, () -> {});
      return;
    }
    try {
      UploadService.start(this);
    } catch (IllegalStateException notAllowed) {
      app.log.write("upload-failed file=" + parameters.file + " error=" + notAllowed);
    }
  }

  private View createScreen() {
    Button button = new Button(this);
    button.setAllCaps(false);
    button.setText("Upload");
    button.setContentDescription("Upload");
    button.setOnClickListener(view -> upload());

    events = new LinearLayout(this);
    events.setOrientation(LinearLayout.VERTICAL);
    ScrollView scroller = new ScrollView(this);
    scroller.addView(events);

    LinearLayout screen = new LinearLayout(this);
    screen.setOrientation(LinearLayout.VERTICAL);
    // From Android 15 on, the window reaches under the status bar, where the button could not be tapped.
    screen.setFitsSystemWindows(true);
    screen.addView(button);
    screen.addView(scroller);
    return screen;
  }

  /** The newest goes on top, so that it is visible without scrolling. */
  private void showEvent(String line) {
    TextView row = new TextView(this);
    row.setTypeface(Typeface.MONOSPACE);
    row.setText(line);
    events.addView(row, 0);
  }
}
