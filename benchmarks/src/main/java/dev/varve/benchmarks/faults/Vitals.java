package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.lab.Checks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a process holds.
 *
 * @param heap the bytes of the objects that survive a full collection
 */
record Vitals(long heap, long threads, long files) {
  private static final Pattern TOTAL = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");

  static Vitals of(ProcessHandle process) throws IOException {
    long threads = list(process, "task").size();
    long files = list(process, "fd").size();
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Ran histogram =
        Ran.of(
            new ProcessBuilder(
                jcmd.toString(), String.valueOf(process.pid()), "GC.class_histogram"));
    Matcher total = TOTAL.matcher(histogram.output());
    Checks.require(
        total.find(),
        "jcmd counts the heap: " + (histogram.status() == 0 ? "" : histogram.output()));
    return new Vitals(Long.parseLong(total.group(1)), threads, files);
  }

  static long sockets(ProcessHandle process) {
    return list(process, "fd").stream().filter(Vitals::isSocket).count();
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
      throw new Skipped("it counts threads and files in /proc, which takes Linux");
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
