package dev.varve.app.access;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a token says about its bearer. */
public record Caller(String tenant, @Nullable String subject, Set<Scope> scopes) {
  public Caller {
    scopes = Set.copyOf(scopes);
  }

  /** The name under which history and the ledger record what this caller does. */
  public String actor() {
    return subject == null || subject.isEmpty() ? "token:tenant=" + tenant : subject;
  }
}
