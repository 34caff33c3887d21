<?xml version="1.0" encoding="UTF-8"?>
<!-- What the Android harness's tests run on. .ci/setup.d/native.sh copies it all into one folder. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.rnbg</groupId>
  <artifactId>harness-test-tools</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <version>4.13.2</version>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>robolectric</artifactId>
      <version>4.14.1</version>
      <exclusions>
        <!-- 150 MB of native graphics and SQLite, which these tests do not use. -->
        <exclusion>
          <groupId>org.robolectric</groupId>
          <artifactId>nativeruntime-dist-compat</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- Android 15, in the version that this Robolectric asks for. -->
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>android-all-instrumented</artifactId>
      <version>15-robolectric-12650502-i7</version>
    </dependency>
  </dependencies>
</project>
