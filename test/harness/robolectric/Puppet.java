package dev.rnbg.puppet;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import org.json.JSONObject;
import org.junit.Test;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

/**
 * Plays Android's part as a test tells it to: a JSON command on each line of stdin, and an answer to each on stdout.
 * Robolectric gives every JUnit test a new Application, so one run of `live` is one life of the app's process.
 */
@RunWith(RobolectricTestRunner.class)
public final class Puppet {
  private static final BufferedReader COMMANDS =
      new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));

  public static void main(String[] arguments) {
    Result result;
    do result = JUnitCore.runClasses(Puppet.class);
    while (result.wasSuccessful() && result.getRunCount() == 1);
    result.getFailures().forEach(failure -> System.err.println(failure.getTrace()));
    System.exit(1);
  }

  @Test
  public void live() throws Exception {
    AppProcess app = new AppProcess();
    for (String line = COMMANDS.readLine(); line != null; line = COMMANDS.readLine()) {
      JSONObject command = new JSONObject(line);
      JSONObject answer = new JSONObject();
      try {
        answer.put("returned", app.perform(command.getString("name"), command));
      } catch (RuntimeException uncaught) {
        answer.put("crash", uncaught.toString());
      }
      System.out.println("answer " + app.describe(answer));
      if (command.getString("name").equals("die")) return;
    }
    System.exit(0);
  }
}
