package dev.varve.benchmarks.faults.load;

import dev.varve.benchmarks.lab.ResultChecks;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends one tenant's requests to the services in turn, and tracks those in flight, the failures and
 * the error codes.
 */
public final class RequestTracker {
  /** The error codes that a fault may cause. Any other error fails the scenario. */
  private static final Set<String> OUTAGES =
      Set.of("unavailable", "outcome_unknown", "deadline_exceeded");

  /** A request that a fault kept from being acknowledged. */
  static final class UnacknowledgedException extends Exception {
    private static final long serialVersionUID = 1;

    /** Whether the service said that nothing was written. */
    final boolean refused;

    UnacknowledgedException(String why, boolean refused) {
      super(why);
      this.refused = refused;
    }
  }

  private final List<LoopbackHttpApi> services;
  private final AtomicInteger sent = new AtomicInteger();
  private final String token;
  private final Map<RequestKind, Integer> begun = new EnumMap<>(RequestKind.class);
  private final Map<RequestKind, Integer> open = new EnumMap<>(RequestKind.class);
  private final Map<RequestKind, Long> latestNanos = new EnumMap<>(RequestKind.class);
  private final Map<String, String> errors = new ConcurrentSkipListMap<>();
  private final AtomicInteger failures = new AtomicInteger();

  RequestTracker(List<LoopbackHttpApi> services, String token) {
    this.services = services;
    this.token = token;
  }

  LoopbackHttpApi.Reply send(RequestKind kind, String route, String body, @Nullable String key)
      throws UnacknowledgedException {
    return sendAs(token, kind, route, body, key);
  }

  LoopbackHttpApi.Reply sendAs(
      String bearer, RequestKind kind, String route, String body, @Nullable String key)
      throws UnacknowledgedException {
    long started = System.nanoTime();
    begin(kind);
    try {
      LoopbackHttpApi api = services.get(sent.getAndIncrement() % services.size());
      LoopbackHttpApi.Reply reply = api.send(bearer, route, body, key);
      if (reply.isOk()) {
        return reply;
      }
      String code = reply.member("code");
      ResultChecks.require(
          OUTAGES.contains(code) && reply.member("detail").startsWith("Cannot "),
          route + " succeeds or names an outage: " + reply.body());
      failures.incrementAndGet();
      errors.putIfAbsent(code, reply.member("detail"));
      throw new UnacknowledgedException(reply.body(), code.equals("unavailable"));
    } catch (SocketTimeoutException e) {
      throw new IllegalStateException(route + " was never answered", e);
    } catch (IOException e) {
      failures.incrementAndGet();
      throw new UnacknowledgedException(e.toString(), false);
    } finally {
      end(kind, System.nanoTime() - started);
    }
  }

  private synchronized void begin(RequestKind kind) {
    begun.merge(kind, 1, Integer::sum);
    open.merge(kind, 1, Integer::sum);
  }

  private synchronized void end(RequestKind kind, long nanos) {
    open.merge(kind, -1, Integer::sum);
    latestNanos.put(kind, nanos);
  }

  public synchronized int begun(RequestKind kind) {
    return begun.getOrDefault(kind, 0);
  }

  /** How long the latest such request took. */
  public synchronized long latestNanos(RequestKind kind) {
    return latestNanos.getOrDefault(kind, 0L);
  }

  public synchronized List<RequestKind> inFlight() {
    return Stream.of(RequestKind.values()).filter(kind -> open.getOrDefault(kind, 0) > 0).toList();
  }

  /** How many requests were not acknowledged. */
  public int failures() {
    return failures.get();
  }

  /** Each error code that was answered, with its first message. */
  public Map<String, String> errors() {
    return errors;
  }
}
