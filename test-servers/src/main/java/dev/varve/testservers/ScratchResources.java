package dev.varve.testservers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Allocates loopback ports and temporary folders for test servers. */
public final class ScratchResources {
  private static final List<Socket> HELD = new CopyOnWriteArrayList<>();

  private ScratchResources() {}

  /**
   * A loopback port that refuses connections. This process holds it, so no other process can listen
   * on it.
   */
  public static int refusingPort() {
    try {
      Socket socket = new Socket();
      HELD.add(socket);
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A loopback port to start a server on. */
  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Where scratch folders go unless a caller says otherwise. */
  public static Path root() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  public static Path folder(String name) {
    return folder(root(), name);
  }

  public static Path folder(Path parent, String name) {
    try {
      return Files.createTempDirectory(parent, name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
