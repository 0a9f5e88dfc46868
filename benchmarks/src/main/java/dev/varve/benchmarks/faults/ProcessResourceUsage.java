package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.lab.ResultChecks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A process's heap size, thread count and number of open files.
 *
 * @param heap the bytes of the objects that survive a full collection
 */
record ProcessResourceUsage(long heap, long threads, long files) {
  private static final Pattern TOTAL = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");

  static ProcessResourceUsage of(ProcessHandle process) throws IOException {
    long threads = list(process, "task").size();
    long files = list(process, "fd").size();
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    CommandResult histogram =
        CommandResult.of(
            new ProcessBuilder(
                jcmd.toString(), String.valueOf(process.pid()), "GC.class_histogram"));
    Matcher total = TOTAL.matcher(histogram.output());
    ResultChecks.require(
        total.find(),
        "jcmd counts the heap: " + (histogram.status() == 0 ? "" : histogram.output()));
    return new ProcessResourceUsage(Long.parseLong(total.group(1)), threads, files);
  }

  static long sockets(ProcessHandle process) {
    return list(process, "fd").stream().filter(ProcessResourceUsage::isSocket).count();
  }

  private static boolean isSocket(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString().startsWith("socket:");
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }

  static void requireReadable() {
    if (!Files.isDirectory(Path.of("/proc/self/fd"))) {
      throw new ScenarioSkippedException("it counts threads and files in /proc, which takes Linux");
    }
  }

  private static List<Path> list(ProcessHandle process, String folder) {
    try (Stream<Path> entries =
        Files.list(Path.of("/proc", String.valueOf(process.pid()), folder))) {
      return entries.toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
