package dev.varve.testservers;

import static java.nio.charset.StandardCharsets.UTF_8;

import earth.adi.testcontainers.containers.FoundationDBContainer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.utility.DockerImageName;

/** A real FoundationDB cluster of one process. */
public final class FdbServer implements AutoCloseable {
  private static @Nullable String sharedUrl;

  private final Path fdbserver = Prerequisite.FDB.program("fdbserver");
  private final Path fdbcli = Prerequisite.FDB.program("fdbcli");
  private final int port;
  private final int publicPort;
  private final Path folder;
  private final Path clusterFile;
  private @Nullable Process running;

  private FdbServer(Path parent, int port, int publicPort) {
    this.port = port;
    this.publicPort = publicPort;
    folder = Scratch.folder(parent, "varve-fdb");
    clusterFile = folder.resolve("fdb.cluster");
  }

  /**
   * The store URL for VARVE_TEST_FDB; else of an {@code fdbserver} from the PATH; else of a
   * container. With none, the calling test is skipped.
   */
  public static synchronized String sharedUrl() {
    if (sharedUrl == null) {
      String given = System.getenv("VARVE_TEST_FDB");
      if (given != null && !given.isBlank()) {
        // VARVE_HIDE applies to this cluster too.
        Prerequisite.FDB.assume(true);
        sharedUrl = "fdb:" + given;
      } else if (Prerequisite.findProgram("fdbserver").isPresent()) {
        FdbServer server = local();
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        sharedUrl = server.url();
      } else {
        assumeClientLibrary();
        Prerequisite.FDB.assume(Docker.answers());
        sharedUrl = startContainer();
      }
    }
    return sharedUrl;
  }

  private static String startContainer() {
    // Testcontainers removes it when the JVM ends.
    FoundationDBContainer container =
        new FoundationDBContainer(DockerImageName.parse("foundationdb/foundationdb:7.3.79"));
    container.start();
    return "fdb:" + container.getClusterFilePath();
  }

  /** A running server of the caller's own, to stop and start. Without one the test is skipped. */
  public static FdbServer local() {
    return local(Scratch.root());
  }

  /** The same, with its data under {@code parent}. */
  public static FdbServer local(Path parent) {
    int port = Scratch.freePort();
    return started(parent, port, port);
  }

  /** The same, but it gives out the proxy's address as its own, so no client goes round that. */
  public static FdbServer behind(Proxy proxy) {
    return started(Scratch.root(), proxy.serverPort(), proxy.port());
  }

  private static FdbServer started(Path parent, int port, int publicPort) {
    FdbServer server = new FdbServer(parent, port, publicPort);
    try {
      Files.writeString(server.clusterFile, "varve:test@127.0.0.1:" + publicPort + "\n");
      server.start();
      server.cli("configure new single memory");
      return server;
    } catch (IOException | RuntimeException e) {
      server.close();
      throw new IllegalStateException("Cannot start fdbserver", e);
    }
  }

  /** Skips the calling test unless libfdb_c is installed. */
  public static void assumeClientLibrary() {
    String path = System.getProperty("java.library.path") + File.pathSeparator + "/usr/local/lib";
    Prerequisite.FDB.assume(
        Stream.of(path.split(File.pathSeparator))
            .anyMatch(folder -> new File(folder, System.mapLibraryName("fdb_c")).isFile()));
  }

  public String url() {
    return "fdb:" + clusterFile;
  }

  /** Starts the server again, on the same port and data. */
  public void start() throws IOException {
    running =
        new ProcessBuilder(
                fdbserver.toString(),
                "--cluster-file=" + clusterFile,
                "--public-address=127.0.0.1:" + publicPort,
                "--listen-address=127.0.0.1:" + port,
                "--datadir=" + folder.resolve("data"),
                "--logdir=" + folder,
                // By default a cluster stops taking writes when its disk is 95% full.
                "--knob_min_available_space_ratio=0.001")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output.txt").toFile())
            .start();
  }

  /** Runs an {@code fdbcli} command, which waits until the cluster can take it. */
  public void cli(String command) throws IOException {
    Process cli =
        new ProcessBuilder(
                fdbcli.toString(),
                "-C",
                clusterFile.toString(),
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
  }

  public boolean isRunning() {
    return running != null && running.isAlive();
  }

  /** Kills the server with SIGKILL. */
  public void stop() {
    if (running != null) {
      running.destroyForcibly().onExit().join();
      running = null;
    }
  }

  @Override
  public void close() {
    stop();
    Scratch.delete(folder);
  }
}
