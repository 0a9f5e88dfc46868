package dev.varve.adapters.sqlite.internal.inspect;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Measures how much this process's memory has grown outside the Java heap. The driver's SQLite is
 * built without memory statistics, so its own {@code hard_heap_limit} does nothing, and the process
 * is watched instead.
 */
final class NativeMemoryMonitor {
  private static final Path STATUS = Path.of("/proc/self/status");
  private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");
  private static final long FRESH_NANOS = 4_000_000;

  private final long atStart = processBytes();
  private long measuredAt = System.nanoTime();
  private long growth;

  /**
   * The growth in bytes, never overestimated: the whole heap is subtracted, since any of it may
   * have become resident meanwhile.
   */
  long growth() {
    if (System.nanoTime() - measuredAt > FRESH_NANOS) {
      growth = processBytes() - atStart - Runtime.getRuntime().totalMemory();
      measuredAt = System.nanoTime();
    }
    return growth;
  }

  private static long processBytes() {
    try {
      Matcher resident = RESIDENT.matcher(new String(Files.readAllBytes(STATUS), US_ASCII));
      return resident.find() ? Long.parseLong(resident.group(1)) << 10 : committedBytes();
    } catch (IOException notLinux) {
      return committedBytes();
    }
  }

  private static long committedBytes() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)
        .getCommittedVirtualMemorySize();
  }
}
