package dev.varve.testservers;

import earth.adi.testcontainers.containers.FoundationDBContainer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.utility.DockerImageName;

/**
 * Starts and kills a one-process FoundationDB cluster for tests. {@link #sharedUrl} supplies one
 * cluster for all tests, which may instead be external or in a container.
 */
public final class FdbServer implements AutoCloseable {
  private static @Nullable String sharedUrl;

  private final FdbProcess process;

  private FdbServer(FdbProcess process) {
    this.process = process;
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
        TestPrerequisite.FDB.assume(true);
        sharedUrl = "fdb:" + given;
      } else if (TestPrerequisite.findProgram("fdbserver").isPresent()) {
        FdbServer server = local();
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        sharedUrl = server.url();
      } else {
        assumeClientLibrary();
        TestPrerequisite.FDB.assume(DockerDetector.isAvailable());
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
    return local(ScratchResources.root());
  }

  /** The same, with its data under {@code parent}. */
  public static FdbServer local(Path parent) {
    int port = ScratchResources.freePort();
    return started(parent, port, port);
  }

  /**
   * The same, but it gives out the proxy's address as its own, so that no client bypasses the
   * proxy.
   */
  public static FdbServer behind(FaultInjectingProxy proxy) {
    return started(ScratchResources.root(), proxy.serverPort(), proxy.port());
  }

  private static FdbServer started(Path parent, int port, int publicPort) {
    FdbServer server = new FdbServer(new FdbProcess(parent, port, publicPort));
    try {
      server.process.join(server.process.address());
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
    TestPrerequisite.FDB.assume(
        Stream.of(path.split(File.pathSeparator))
            .anyMatch(folder -> new File(folder, System.mapLibraryName("fdb_c")).isFile()));
  }

  public String url() {
    return "fdb:" + process.clusterFile();
  }

  /** Starts the server again, on the same port and data. */
  public void start() throws IOException {
    process.start();
  }

  /** Runs an {@code fdbcli} command, which waits until the cluster can take it. */
  public void cli(String command) throws IOException {
    process.cli(command);
  }

  public boolean isRunning() {
    return process.isRunning();
  }

  /** Kills the server with SIGKILL. */
  public void stop() {
    process.kill();
  }

  @Override
  public void close() {
    process.killAndDelete();
  }
}
