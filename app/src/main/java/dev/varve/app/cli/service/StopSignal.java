package dev.varve.app.cli.service;

import java.util.concurrent.CompletableFuture;

/** Detects SIGTERM or Ctrl-C, and then keeps the JVM from exiting until this object is closed. */
public final class StopSignal implements AutoCloseable {
  private final CompletableFuture<Boolean> received = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

  public StopSignal() {
    Runnable hold =
        () -> {
          received.complete(true);
          closed.join();
        };
    Runtime.getRuntime().addShutdownHook(new Thread(hold, "varve-stop"));
  }

  public boolean wasReceived() {
    return received.isDone();
  }

  public void await() {
    received.join();
  }

  @Override
  public void close() {
    closed.complete(true);
  }
}
