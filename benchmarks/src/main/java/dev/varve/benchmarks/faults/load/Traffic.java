package dev.varve.benchmarks.faults.load;

import dev.varve.benchmarks.lab.Checks;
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

/** One tenant's requests to services that take them in turn, and what became of them. */
public final class Traffic {
  /** What a fault may be answered with. Any other error is a broken promise. */
  private static final Set<String> OUTAGES =
      Set.of("unavailable", "outcome_unknown", "deadline_exceeded");

  /** A request that a fault kept from being acknowledged. */
  static final class Interrupted extends Exception {
    private static final long serialVersionUID = 1;

    /** Whether the service said that nothing was written. */
    final boolean refused;

    Interrupted(String why, boolean refused) {
      super(why);
      this.refused = refused;
    }
  }

  private final List<Api> services;
  private final AtomicInteger sent = new AtomicInteger();
  private final String token;
  private final Map<Work, Integer> begun = new EnumMap<>(Work.class);
  private final Map<Work, Integer> open = new EnumMap<>(Work.class);
  private final Map<Work, Long> latestNanos = new EnumMap<>(Work.class);
  private final Map<String, String> errors = new ConcurrentSkipListMap<>();
  private final AtomicInteger failures = new AtomicInteger();

  Traffic(List<Api> services, String token) {
    this.services = services;
    this.token = token;
  }

  Api.Reply send(Work work, String route, String body, @Nullable String key) throws Interrupted {
    return sendAs(token, work, route, body, key);
  }

  Api.Reply sendAs(String bearer, Work work, String route, String body, @Nullable String key)
      throws Interrupted {
    long started = System.nanoTime();
    begin(work);
    try {
      Api api = services.get(sent.getAndIncrement() % services.size());
      Api.Reply reply = api.send(bearer, route, body, key);
      if (reply.isOk()) {
        return reply;
      }
      String code = reply.member("code");
      Checks.require(
          OUTAGES.contains(code) && reply.member("detail").startsWith("Cannot "),
          route + " succeeds or names an outage: " + reply.body());
      failures.incrementAndGet();
      errors.putIfAbsent(code, reply.member("detail"));
      throw new Interrupted(reply.body(), code.equals("unavailable"));
    } catch (SocketTimeoutException e) {
      throw new IllegalStateException(route + " was never answered", e);
    } catch (IOException e) {
      failures.incrementAndGet();
      throw new Interrupted(e.toString(), false);
    } finally {
      end(work, System.nanoTime() - started);
    }
  }

  private synchronized void begin(Work work) {
    begun.merge(work, 1, Integer::sum);
    open.merge(work, 1, Integer::sum);
  }

  private synchronized void end(Work work, long nanos) {
    open.merge(work, -1, Integer::sum);
    latestNanos.put(work, nanos);
  }

  public synchronized int begun(Work work) {
    return begun.getOrDefault(work, 0);
  }

  /** How long the latest such request took. */
  public synchronized long latestNanos(Work work) {
    return latestNanos.getOrDefault(work, 0L);
  }

  public synchronized List<Work> inFlight() {
    return Stream.of(Work.values()).filter(work -> open.getOrDefault(work, 0) > 0).toList();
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
