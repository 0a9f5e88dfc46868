package dev.varve.testservers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Starts and kills one {@code fdbserver} process on loopback, for tests. Without that program, the
 * calling test is skipped.
 */
final class FdbProcess {
  private final Path fdbserver = TestPrerequisite.FDB.program("fdbserver");
  private final Path fdbcli = TestPrerequisite.FDB.program("fdbcli");
  private final Path folder;
  private final int port;
  private final int publicPort;
  private @Nullable Process running;

  FdbProcess(Path parent, int port, int publicPort) {
    this.port = port;
    this.publicPort = publicPort;
    folder = ScratchResources.folder(parent, "varve-fdb");
  }

  /** The address that it gives out as its own. */
  String address() {
    return "127.0.0.1:" + publicPort;
  }

  Path clusterFile() {
    return folder.resolve("fdb.cluster");
  }

  /** Starts it for the first time, in the cluster of these comma-separated coordinators. */
  void join(String coordinators) throws IOException {
    Files.writeString(clusterFile(), "varve:test@" + coordinators + "\n");
    start();
  }

  void start() throws IOException {
    running =
        new ProcessBuilder(
                fdbserver.toString(),
                "--cluster-file=" + clusterFile(),
                "--public-address=" + address(),
                "--listen-address=127.0.0.1:" + port,
                "--datadir=" + folder.resolve("data"),
                "--logdir=" + folder,
                // Copies go to different machines, so each process must pass for one.
                "--machine-id=port" + port,
                // By default a cluster stops taking writes when its disk is 95% full.
                "--knob_min_available_space_ratio=0.001")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output.txt").toFile())
            .start();
  }

  /** Runs an {@code fdbcli} command on its cluster, and returns the output. */
  String cli(String command) throws IOException {
    Process cli =
        new ProcessBuilder(
                fdbcli.toString(),
                "-C",
                clusterFile().toString(),
                "--no-status",
                "--timeout",
                "90",
                "--exec",
                command)
            .redirectErrorStream(true)
            .start();
    String output = new String(cli.getInputStream().readAllBytes(), UTF_8);
    if (cli.onExit().join().exitValue() != 0) {
      throw new IOException(output + Files.readString(folder.resolve("output.txt")));
    }
    return output;
  }

  boolean isRunning() {
    return running != null && running.isAlive();
  }

  void kill() {
    if (running != null) {
      running.destroyForcibly().onExit().join();
      running = null;
    }
  }

  void killAndDelete() {
    kill();
    ScratchResources.delete(folder);
  }
}
