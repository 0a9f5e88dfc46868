package dev.varve.app.server.grpc;

import dev.varve.app.server.operations.ServiceHealth;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * The standard health service: serving while the store answers. Unlike the library's, it asks the
 * store at each check, and ends its watches at shutdown, which would otherwise hold up the drain.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A probe never fails, and its callback answers.
final class HealthService extends HealthGrpc.HealthImplBase implements AutoCloseable {
  private static final Executor POLL_DELAY = CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS);

  private final ServiceHealth health;
  private final Set<String> names = new HashSet<>(Set.of(""));

  /** The last status sent to each watcher. */
  private final Map<StreamObserver<HealthCheckResponse>, ServingStatus> watchers = new HashMap<>();

  private boolean closed;

  HealthService(ServiceHealth health, List<ServerServiceDefinition> services) {
    this.health = health;
    services.forEach(service -> names.add(service.getServiceDescriptor().getName()));
  }

  @Override
  public void check(HealthCheckRequest request, StreamObserver<HealthCheckResponse> caller) {
    if (!names.contains(request.getService())) {
      caller.onError(Status.NOT_FOUND.withDescription("No such service").asException());
      return;
    }
    probe()
        .thenAccept(
            status -> {
              caller.onNext(reply(status));
              caller.onCompleted();
            });
  }

  @Override
  public synchronized void watch(
      HealthCheckRequest request, StreamObserver<HealthCheckResponse> watcher) {
    ((ServerCallStreamObserver<?>) watcher).setOnCancelHandler(() -> removeWatcher(watcher));
    watchers.put(watcher, ServingStatus.UNKNOWN);
    if (closed) {
      close();
    } else if (names.contains(request.getService())) {
      poll(watcher);
    } else {
      sendStatus(watcher, ServingStatus.SERVICE_UNKNOWN);
    }
  }

  private synchronized void poll(StreamObserver<HealthCheckResponse> watcher) {
    if (watchers.containsKey(watcher)) {
      probe()
          .thenAccept(status -> sendStatus(watcher, status))
          .thenRunAsync(() -> poll(watcher), POLL_DELAY);
    }
  }

  private CompletableFuture<ServingStatus> probe() {
    return health
        .storeTakesWrites()
        .thenApply(up -> up ? ServingStatus.SERVING : ServingStatus.NOT_SERVING);
  }

  private synchronized void sendStatus(
      StreamObserver<HealthCheckResponse> watcher, ServingStatus status) {
    ServingStatus told = watchers.replace(watcher, status);
    if (told != null && told != status) {
      watcher.onNext(reply(status));
    }
  }

  private synchronized void removeWatcher(StreamObserver<HealthCheckResponse> watcher) {
    watchers.remove(watcher);
  }

  private static HealthCheckResponse reply(ServingStatus status) {
    return HealthCheckResponse.newBuilder().setStatus(status).build();
  }

  @Override
  public synchronized void close() {
    closed = true;
    for (StreamObserver<HealthCheckResponse> watcher : List.copyOf(watchers.keySet())) {
      sendStatus(watcher, ServingStatus.NOT_SERVING);
      removeWatcher(watcher);
      watcher.onCompleted();
    }
  }
}
