package dev.rnbg.harness;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/** A POST that streams one file, raw or as a form. */
final class FilePost {
  private static final String FILE_TYPE = "application/octet-stream";

  private final String url;
  private final File file;
  private final String contentType;
  private final byte[] beforeFile;
  private final byte[] afterFile;
  private volatile HttpURLConnection connection;
  private volatile boolean aborted;

  FilePost(String url, File file, boolean multipart) {
    String boundary = UUID.randomUUID().toString();
    this.url = url;
    this.file = file;
    contentType = multipart ? "multipart/form-data; boundary=" + boundary : FILE_TYPE;
    beforeFile = (multipart ? formHead(boundary, file.getName()) : "").getBytes(StandardCharsets.UTF_8);
    afterFile = (multipart ? "\r\n--" + boundary + "--\r\n" : "").getBytes(StandardCharsets.UTF_8);
  }

  /** Blocks until the answer is there, and returns its status. */
  int send() throws IOException {
    try (InputStream source = new FileInputStream(file)) {
      connection = (HttpURLConnection) new URL(url).openConnection();
      try {
        connection.setRequestMethod("POST");
        connection.setRequestProperty("Content-Type", contentType);
        // A connection that was kept from one scenario would be dead in the next, which has another receiver.
        connection.setRequestProperty("Connection", "close");
        connection.setConnectTimeout(30_000);
        connection.setDoOutput(true);
        connection.setFixedLengthStreamingMode(beforeFile.length + file.length() + afterFile.length);
        writeBody(source, connection.getOutputStream());
        return connection.getResponseCode();
      } finally {
        connection.disconnect();
      }
    }
  }

  /** Makes `send` throw, from any thread. */
  void abort() {
    aborted = true;
    if (connection != null) connection.disconnect();
  }

  private void writeBody(InputStream source, OutputStream body) throws IOException {
    body.write(beforeFile);
    byte[] buffer = new byte[64 * 1024];
    for (int count = source.read(buffer); count != -1; count = source.read(buffer)) {
      if (aborted) throw new InterruptedIOException("aborted");
      body.write(buffer, 0, count);
    }
    body.write(afterFile);
    body.close();
  }

  private static String formHead(String boundary, String fileName) {
    // As browsers escape it: https://html.spec.whatwg.org/#multipart-form-data
    String escaped = fileName.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A");
    return "--" + boundary + "\r\n"
        + "Content-Disposition: form-data; name=\"source\"\r\n\r\n"
        + "harness\r\n"
        + "--" + boundary + "\r\n"
        + "Content-Disposition: form-data; name=\"file\"; filename=\"" + escaped + "\"\r\n"
        + "Content-Type: " + FILE_TYPE + "\r\n\r\n";
  }
}
