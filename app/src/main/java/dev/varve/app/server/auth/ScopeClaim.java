package dev.varve.app.server.auth;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the scopes in a claim: words with spaces between them, a list, or a map from each role to
 * the organisations that granted it, such as {@code {"records:read": {"1234": "acme.example"}}}.
 */
final class ScopeClaim {
  private ScopeClaim() {}

  /**
   * Unknown scopes, and those without the prefix, are ignored.
   *
   * @param organisation the provider's id for it. A role in a map counts only if granted there.
   */
  static Set<Scope> read(@Nullable Object claim, String prefix, @Nullable String organisation) {
    Stream<?> entries;
    if (claim instanceof String words) {
      entries = Stream.of(words.split(" "));
    } else {
      entries = claim instanceof List<?> list ? list.stream() : Stream.ofNullable(claim);
    }
    return entries
        .flatMap(entry -> names(entry, organisation))
        .filter(name -> name.startsWith(prefix))
        .flatMap(name -> Scope.named(name.substring(prefix.length())).stream())
        .collect(Collectors.toSet());
  }

  private static Stream<String> names(@Nullable Object entry, @Nullable String organisation) {
    if (entry instanceof Map<?, ?> roles && organisation != null) {
      return roles.entrySet().stream()
          .filter(role -> role.getValue() instanceof Map<?, ?> by && by.containsKey(organisation))
          .map(role -> String.valueOf(role.getKey()));
    }
    return entry instanceof String name ? Stream.of(name) : Stream.empty();
  }
}
