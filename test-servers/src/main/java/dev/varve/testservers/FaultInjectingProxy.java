package dev.varve.testservers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A TCP proxy in front of a loopback server, which counts round trips and can cut or stall
 * connections.
 */
public final class FaultInjectingProxy implements AutoCloseable {
  private final ServerSocket listener;
  private final CompletableFuture<?> accepting;
  private final int serverPort;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicInteger roundTrips = new AtomicInteger();
  private final AtomicLong bytesFromServer = new AtomicLong();
  private final AtomicReference<@Nullable Cut> cut = new AtomicReference<>();

  private final AtomicReference<@Nullable Stall> stall = new AtomicReference<>();
  private final CompletableFuture<Boolean> resumed = new CompletableFuture<>();

  private record Cut(String marker, boolean deliver) {}

  /** With no {@code offset}, the request passes and it is the answer that stalls. */
  private record Stall(String marker, OptionalInt offset, CompletableFuture<Boolean> begun) {}

  public FaultInjectingProxy(int serverPort) throws IOException {
    this.serverPort = serverPort;
    listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    accepting = CompletableFuture.runAsync(this::accept, threads);
  }

  public int port() {
    return listener.getLocalPort();
  }

  public int serverPort() {
    return serverPort;
  }

  /** Whether a cut that was asked for is yet to be made. */
  public boolean isAboutToCut() {
    return cut.get() != null;
  }

  /** The number of round trips: how often a client has sent data after the server did. */
  public int roundTrips() {
    return roundTrips.get();
  }

  public long bytesFromServer() {
    return bytesFromServer.get();
  }

  /** Cuts the next connection that sends this text, before the server sees it. */
  public void cutBefore(String marker) {
    cut.set(new Cut(marker, false));
  }

  /** Cuts the next connection that sends this text, when the server answers. */
  public void cutAfter(String marker) {
    cut.set(new Cut(marker, true));
  }

  /**
   * Freezes the next client that sends this text, with its connection open. The server gets all
   * that comes before the text, and {@code offset} bytes more, or fewer if that is negative.
   *
   * @return a future that completes when the stall begins
   */
  public CompletableFuture<Boolean> stallRequest(String marker, int offset) {
    return plan(new Stall(marker, OptionalInt.of(offset), new CompletableFuture<>()));
  }

  /** The same, but the request passes, and the client then stops reading. */
  public CompletableFuture<Boolean> stallAnswer(String marker) {
    return plan(new Stall(marker, OptionalInt.empty(), new CompletableFuture<>()));
  }

  private CompletableFuture<Boolean> plan(Stall planned) {
    stall.set(planned);
    return planned.begun();
  }

  /** Ends all stalls, for good. */
  public void resume() {
    resumed.complete(true);
  }

  /** Cuts every connection now. New ones are still taken. */
  public void cutAll() {
    try {
      for (Socket socket : sockets) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void accept() {
    try {
      while (true) {
        link(listener.accept());
      }
    } catch (IOException closed) {
      // The proxy has gone, and clients will see that.
    }
  }

  private void link(Socket client) throws IOException {
    try {
      ProxiedConnection connection =
          new ProxiedConnection(client, new Socket(InetAddress.getLoopbackAddress(), serverPort));
      threads.execute(
          () -> connection.pump(connection.client, connection.server, connection::passRequest));
      threads.execute(
          () -> connection.pump(connection.server, connection.client, connection::passAnswer));
    } catch (IOException serverIsDown) {
      client.close();
    }
  }

  private final class ProxiedConnection {
    private final Socket client;
    private final Socket server;
    private volatile boolean answered = true;
    private volatile boolean cutOnAnswer;
    private volatile boolean answersStalled;

    ProxiedConnection(Socket client, Socket server) throws IOException {
      this.client = client;
      this.server = server;
      for (Socket socket : List.of(client, server)) {
        socket.setTcpNoDelay(true);
        sockets.add(socket);
      }
    }

    boolean passRequest(String bytes) {
      if (answered) {
        answered = false;
        roundTrips.incrementAndGet();
      }
      Cut planned = cut.get();
      if (planned != null && bytes.contains(planned.marker()) && cut.compareAndSet(planned, null)) {
        cutOnAnswer = true;
        return planned.deliver();
      }
      return true;
    }

    boolean passAnswer(String bytes) {
      if (answersStalled) {
        resumed.join();
      }
      answered = true;
      bytesFromServer.addAndGet(bytes.length());
      return !cutOnAnswer;
    }

    /** Returns how many bytes of the request it has passed on. */
    int stallIfPlanned(byte[] request, int length) throws IOException {
      Stall planned = stall.get();
      if (planned == null) {
        return 0;
      }
      int at = new String(request, 0, length, ISO_8859_1).indexOf(planned.marker());
      if (at < 0 || !stall.compareAndSet(planned, null)) {
        return 0;
      }
      if (planned.offset().isEmpty()) {
        answersStalled = true;
        planned.begun().complete(true);
        return 0;
      }
      int sent = Math.max(0, Math.min(length - 1, at + planned.offset().getAsInt()));
      server.getOutputStream().write(request, 0, sent);
      planned.begun().complete(true);
      resumed.join();
      return sent;
    }

    void pump(Socket from, Socket to, Predicate<String> passes) {
      byte[] buffer = new byte[1 << 16];
      try (from;
          to) {
        InputStream in = from.getInputStream();
        int length = in.read(buffer);
        while (length > 0 && passes.test(new String(buffer, 0, length, ISO_8859_1))) {
          int sent = from.equals(client) ? stallIfPlanned(buffer, length) : 0;
          to.getOutputStream().write(buffer, sent, length - sent);
          length = in.read(buffer);
        }
      } catch (IOException closed) {
        // One side has gone, and now both have.
      } finally {
        sockets.remove(from);
      }
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    resume();
    // Until accept has returned, the port may still take a connection that nobody would cut.
    accepting.join();
    cutAll();
    threads.shutdown();
  }
}
