package dev.varve.testservers;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Starts, kills and restarts a FoundationDB cluster of three processes on loopback, for tests. Each
 * is a coordinator and the data has two copies, so the cluster works without any one of them.
 */
public final class FdbCluster implements AutoCloseable {
  public static final int PROCESSES = 3;

  private static final Duration TIME_TO_HEAL = Duration.ofMinutes(3);
  private static final Pattern FAULT_TOLERANT =
      Pattern.compile("\"max_zone_failures_without_losing_availability\" *: *[1-9]");

  private final List<FdbProcess> processes;

  private FdbCluster(Path parent) {
    processes =
        Stream.generate(ScratchResources::freePort)
            .distinct()
            .limit(PROCESSES)
            .map(port -> new FdbProcess(parent, port, port))
            .toList();
  }

  /** A running cluster with its data under {@code parent}. Without one the test is skipped. */
  public static FdbCluster local(Path parent) {
    FdbCluster cluster = new FdbCluster(parent);
    try {
      String coordinators =
          String.join(",", cluster.processes.stream().map(FdbProcess::address).toList());
      for (FdbProcess process : cluster.processes) {
        process.join(coordinators);
      }
      cluster.processes.get(0).cli("configure new double memory");
      cluster.awaitFaultTolerance();
      return cluster;
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw new IllegalStateException("Cannot start a FoundationDB cluster", e);
    }
  }

  public String url() {
    return "fdb:" + processes.get(0).clusterFile();
  }

  /** Kills one process, counted from 0, with SIGKILL. */
  public void kill(int process) {
    processes.get(process).kill();
  }

  /** Starts each process that is not running, on the same port and data. */
  public void restart() throws IOException {
    for (FdbProcess process : processes) {
      if (!process.isRunning()) {
        process.start();
      }
    }
  }

  /** Waits until the cluster reports that it would stay available without one process. */
  public void awaitFaultTolerance() throws IOException {
    long deadline = System.nanoTime() + TIME_TO_HEAL.toNanos();
    while (!FAULT_TOLERANT.matcher(processes.get(0).cli("status json")).find()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("The cluster did not heal: " + processes.get(0).cli("status"));
      }
      LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
    }
  }

  @Override
  public void close() {
    processes.forEach(FdbProcess::killAndDelete);
  }
}
