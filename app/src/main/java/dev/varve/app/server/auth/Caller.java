package dev.varve.app.server.auth;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The identity and permissions that a verified token gives its bearer.
 *
 * @param tenant null for an admin
 * @param scopes tenant scopes are dropped for an admin, and admin scopes for a tenant, so an admin
 *     can never read a tenant's rows
 */
public record Caller(@Nullable String tenant, @Nullable String subject, Set<Scope> scopes) {
  public Caller {
    boolean admin = tenant == null;
    scopes =
        scopes.stream()
            .filter(scope -> scope.isAdmin() == admin)
            .collect(Collectors.toUnmodifiableSet());
  }

  /** The name under which history and the ledger record what this caller does. */
  public String actor() {
    if (subject != null && !subject.isEmpty()) {
      return subject;
    }
    return tenant == null ? "token:admin" : "token:tenant=" + tenant;
  }

  public List<String> scopeNames() {
    return scopes.stream().sorted().map(Scope::wireName).toList();
  }
}
