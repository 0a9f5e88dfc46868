package example.identity;

import static dev.varve.records.Filter.and;
import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gt;
import static dev.varve.records.Filter.lte;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Tenant;
import dev.varve.records.Table;
import dev.varve.records.Update;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.exceptions.HttpStatusException;
import io.micronaut.scheduling.annotation.Scheduled;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.UUID;

/** Starts, checks and ends sessions. */
@Singleton
class SessionService {
  static final Duration LIFETIME = Duration.ofHours(8);

  private final Tenant tenant;
  private final Table<Session> sessions;
  private final Clock clock;

  SessionService(Tenant tenant, Clock clock) {
    this.tenant = tenant;
    this.sessions = tenant.table(Session.TABLE, Session.class);
    this.clock = clock;
  }

  /**
   * Returns the new session's token. The counter is raised in the commit, so sign-ins do not
   * conflict, and the condition stops one that races with a lock.
   */
  String start(UUID userId) {
    String token = UUID.randomUUID().toString();
    Instant now = clock.instant();
    Update countSignIn =
        Update.add("sign_ins", 1)
            .andSet("last_sign_in_at", now)
            .onlyIf(eq("status", User.Status.ACTIVE));
    tenant.inTransaction(
        tx -> {
          tx.table(Session.TABLE, Session.class)
              .insert(new Session(hash(token), userId, now.plus(LIFETIME)));
          tx.table(User.TABLE, User.class).updateOnCommit(countSignIn, userId);
        });
    return token;
  }

  /** The live session of an {@code Authorization: Bearer} header. */
  Session require(String authorization) {
    return sessions
        .get(hash(authorization.replaceFirst("(?i)^Bearer ", "")))
        .filter(session -> session.expiresAt().isAfter(clock.instant()))
        .orElseThrow(() -> new HttpStatusException(HttpStatus.UNAUTHORIZED, "Sign in first."));
  }

  long countLive(UUID userId) {
    return sessions.count(and(eq("user_id", userId), gt("expires_at", clock.instant())));
  }

  void end(Session session) {
    sessions.delete(session.tokenHash());
  }

  /** Varve deletes in batches, so there may be any number. */
  @Scheduled(initialDelay = "10m", fixedDelay = "10m")
  long deleteExpired() {
    return sessions.deleteWhere(lte("expires_at", clock.instant()));
  }

  private static String hash(String token) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This JDK has no SHA-256", e);
    }
  }
}
