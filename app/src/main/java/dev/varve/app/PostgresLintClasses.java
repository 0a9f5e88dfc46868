package dev.varve.app;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.Socket;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Loads the classes that lint needs on PostgreSQL, so that the start-up cache holds them. The
 * warm-up has no server to run them against, so it loads whole packages by name.
 */
final class PostgresLintClasses {
  private static final ClassLoader LOADER = PostgresLintClasses.class.getClassLoader();

  private static final List<String> PACKAGES =
      List.of(
          "dev.varve.adapters.postgres.internal",
          "dev.varve.adapters.postgres.internal.inspect",
          "dev.varve.contract.internal.trace",
          "dev.varve.contract.internal.trial",
          "org.postgresql",
          "org.postgresql.core",
          "org.postgresql.core.v3",
          "org.postgresql.geometric",
          "org.postgresql.hostchooser",
          "org.postgresql.jdbc",
          "org.postgresql.util",
          "org.postgresql.util.internal");

  private PostgresLintClasses() {}

  /** Returns the classes of those packages, none of which it initialises. */
  static List<Class<?>> load() throws IOException, ClassNotFoundException {
    // The driver uses these parts of the JDK at every login. This socket is never connected.
    new Socket().close();
    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    List<Class<?>> loaded = new ArrayList<>();
    for (String name : PACKAGES) {
      for (String simpleName : classesIn(name)) {
        loaded.add(Class.forName(name + "." + simpleName, false, LOADER));
      }
    }
    return loaded;
  }

  private static List<String> classesIn(String packageName) throws IOException {
    String path = packageName.replace('.', '/');
    URI folder = URI.create(requireNonNull(LOADER.getResource(path), path).toString());
    if (!"jar".equals(folder.getScheme())) {
      return classesIn(Path.of(folder));
    }
    try (FileSystem jar = FileSystems.newFileSystem(folder, Map.of())) {
      return classesIn(jar.getPath(path));
    }
  }

  private static List<String> classesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(file -> file.endsWith(".class"))
          .map(file -> file.substring(0, file.lastIndexOf('.')))
          .toList();
    }
  }
}
