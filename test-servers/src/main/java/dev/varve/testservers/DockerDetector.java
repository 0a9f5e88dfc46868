package dev.varve.testservers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;

/** Detects whether Docker is available for Testcontainers. */
final class DockerDetector {
  private DockerDetector() {}

  /** Looks for a sign of Docker first, since Testcontainers is slow and loud about its absence. */
  static boolean isAvailable() {
    Path home = Path.of(System.getProperty("user.home"));
    boolean mayBeThere =
        System.getenv("DOCKER_HOST") != null
            || Stream.of(
                    Path.of("/var/run/docker.sock"),
                    home.resolve(".docker"),
                    home.resolve(".testcontainers.properties"))
                .anyMatch(Files::exists);
    return mayBeThere && DockerClientFactory.instance().isDockerAvailable();
  }
}
