package dev.varve.app.server.operations;

import dev.varve.app.json.HttpStatusCodes;
import dev.varve.app.json.JsonMap;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tracks one HTTP or gRPC request's id, caller, duration and outcome, and reports them to the log
 * and the metrics.
 */
public final class RequestTrace {
  public static final String ID_HEADER = "X-Request-Id";

  /** Has a line for every request, if it is turned on. */
  static final Logger REQUESTS = Logger.getLogger("dev.varve.requests");

  private static final Logger FAILURES = Logger.getLogger("dev.varve.failures");
  private static final RefusalLog REFUSALS = new RefusalLog();
  private static final Pattern ID = Pattern.compile("[\\w.:-]{1,64}");

  static {
    REQUESTS.setLevel(Level.OFF);
  }

  private final String protocol;
  private final String id;
  private final long started = System.nanoTime();
  private volatile @Nullable Caller caller;
  private volatile @Nullable VarveException failure;
  private volatile boolean abandoned;

  /** Keeps the id that a proxy or the caller gave, if it is short and plain. */
  public RequestTrace(String protocol, @Nullable String givenId) {
    this.protocol = protocol;
    id =
        givenId != null && ID.matcher(givenId).matches()
            ? givenId
            : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  }

  public String id() {
    return id;
  }

  /**
   * Records the request's caller, or throws {@code unauthenticated}. Call this before authorizing
   * the request, so that a refusal is logged with its tenant.
   */
  public Caller identify(RequestAuthorizer authorizer, @Nullable String authorization) {
    Caller bearer = authorizer.bearer(authorization);
    caller = bearer;
    return bearer;
  }

  /**
   * Records that the caller cancelled the request or its deadline passed, which is not a fault of
   * the service.
   */
  public void abandoned() {
    abandoned = true;
  }

  /** Records the request's failure, and returns the redacted error to send to the caller. */
  public VarveException failed(Throwable cause) {
    VarveException error =
        cause instanceof VarveException own
            ? own
            : new VarveException(
                ErrorCode.INTERNAL,
                "Cannot answer the request: the service has a fault. Look for "
                    + id
                    + " in its log.",
                cause);
    failure = error;
    return FailureRedaction.forCaller(error);
  }

  /**
   * Counts and logs the request. {@code route} must be a template, since a real path may contain a
   * row's key.
   */
  public void end(ServiceMetrics metrics, String route) {
    long nanos = System.nanoTime() - started;
    VarveException error = failure;
    String code = error != null ? error.code().wireName() : abandoned ? "cancelled" : "ok";
    metrics.answered(protocol, route, code, nanos);
    boolean refused = error != null && RefusalLog.covers(error);
    // A quota that stops a long request half-way is answered with a 500, and is still no fault.
    boolean fault = error != null && !refused && HttpStatusCodes.httpStatus(error.code()) >= 500;
    if (!fault && !refused && !REQUESTS.isLoggable(Level.INFO)) {
      return;
    }
    Caller by = caller;
    String tenant = by == null ? null : by.tenant();
    JsonMap fields =
        JsonMap.of("request_id", id)
            .with("protocol", protocol)
            .with("route", route)
            .with("tenant", tenant)
            .with("actor", by == null ? null : by.actor())
            .with("code", code)
            .with("millis", Math.round(nanos / 1e4) / 100.0);
    if (error != null && fault) {
      boolean outage = error.code() == ErrorCode.UNAVAILABLE;
      ServiceLog.write(
          FAILURES,
          Level.WARNING,
          "A request failed. " + ServiceLog.describeFailure(error),
          fields,
          outage ? null : error);
      return;
    }
    if (error != null && refused && REFUSALS.write(tenant, error, fields, started + nanos)) {
      return;
    }
    ServiceLog.write(REQUESTS, Level.INFO, "A request was answered.", fields, null);
  }
}
