package dev.varve.benchmarks.measure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordingFile;

/**
 * Flight Recorder's samples of some work, grouped by location. A sample in native code, which
 * includes waiting for a disk or a socket, counts for the Varve method that called it. A sample in
 * Java counts for the Varve package that was running.
 */
public record FlightRecorderProfile(Map<String, Long> samples) {
  private static final String OURS = "dev.varve.";
  private static final String IN_JAVA = "jdk.ExecutionSample";
  private static final String IN_NATIVE = "jdk.NativeMethodSample";
  private static final Duration PERIOD = Duration.ofMillis(1);
  private static final int SHOWN = 8;

  /** Every statement passes through these, so their callers say more. */
  private static final Set<String> PLUMBING =
      Set.of(
          "SqliteSession", "PostgresSession", "StatementPipeline", "JdbcConnectionPool$Prepared");

  /** Of work in this process. */
  static FlightRecorderProfile of(LatencySample.TimedOperation work) throws Exception {
    Path file = Files.createTempFile("varve-profile", ".jfr");
    try (Recording recording = new Recording()) {
      recording.enable(IN_JAVA).withPeriod(PERIOD);
      recording.enable(IN_NATIVE).withPeriod(PERIOD);
      recording.start();
      work.run();
      recording.stop();
      recording.dump(file);
      return read(file);
    } finally {
      Files.delete(file);
    }
  }

  private static FlightRecorderProfile read(Path file) throws IOException {
    Map<String, Long> samples = new HashMap<>();
    try (RecordingFile events = new RecordingFile(file)) {
      while (events.hasMoreEvents()) {
        RecordedEvent event = events.readEvent();
        boolean inNative = event.getEventType().getName().equals(IN_NATIVE);
        List<RecordedFrame> frames =
            event.getStackTrace() == null ? List.of() : event.getStackTrace().getFrames();
        frames.stream()
            .map(RecordedFrame::getMethod)
            .filter(method -> typeOf(method).startsWith(OURS) && !method.isHidden())
            .filter(method -> !PLUMBING.contains(classOf(method)))
            .findFirst()
            .map(method -> inNative ? "native under " + nameOf(method) : packageOf(method))
            .ifPresent(place -> samples.merge(place, 1L, Long::sum));
      }
    }
    return new FlightRecorderProfile(samples);
  }

  private static String typeOf(RecordedMethod method) {
    return method.getType().getName();
  }

  private static String classOf(RecordedMethod method) {
    return typeOf(method).substring(typeOf(method).lastIndexOf('.') + 1);
  }

  private static String nameOf(RecordedMethod method) {
    return classOf(method) + "." + method.getName().replaceAll("lambda\\$|\\$\\d+", "");
  }

  private static String packageOf(RecordedMethod method) {
    return typeOf(method)
        .substring(OURS.length(), Math.max(OURS.length(), typeOf(method).lastIndexOf('.')))
        .replace(".internal", "");
  }

  /** The largest shares, on one line. */
  String summary() {
    long all = samples.values().stream().mapToLong(Long::longValue).sum();
    return samples.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(SHOWN)
        .map(
            place ->
                BenchmarkReport.format("%.0f%% %s", 100.0 * place.getValue() / all, place.getKey()))
        .collect(Collectors.joining(", ", BenchmarkReport.format("%,d samples: ", all), ""));
  }
}
