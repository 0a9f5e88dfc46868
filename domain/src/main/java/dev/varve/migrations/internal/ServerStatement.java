package dev.varve.migrations.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells how a PostgreSQL statement depends on roles, extensions and other parts of a server. */
public record ServerStatement(SqlTokens tokens) {
  private static final List<String> ROLE_WORDS = List.of("ROLE", "USER", "GROUP");
  private static final List<String> SERVER_OBJECTS =
      List.of("DATABASE", "EVENT", "OWNED", "PUBLICATION", "SUBSCRIPTION", "SYSTEM");

  public static ServerStatement of(SqlStatement statement) {
    // A dump's INSERT may have millions of tokens, and none of them matters here.
    return new ServerStatement(
        statement.first().is("INSERT") ? statement.head() : statement.opening());
  }

  /** Whether it changes only privileges, ownership, comments or the server, and so no table. */
  boolean isAdministrative() {
    return Stream.of("GRANT", "REVOKE", "COMMENT", "REASSIGN", "SET", "RESET")
            .anyMatch(tokens::startsWith)
        || tokens.startsWith("ALTER", "DEFAULT", "PRIVILEGES")
        || tokens.startsWith("ALTER", "EXTENSION")
        || tokens.startsWith("DROP", "EXTENSION")
        || definesRole()
        || (defines() && SERVER_OBJECTS.stream().anyMatch(object -> tokens.hasAt(1, object)))
        || (tokens.startsWith("ALTER")
            && tokens.hasAt(tokens.size() - 3, "OWNER", "TO")
            && tokens.find(",") < 0
            && tokens.find("RENAME") < 0);
  }

  /** Whether it may fail only because the scratch server lacks a role, or its user a privilege. */
  boolean mayNeedAdmin() {
    return isAdministrative()
        || Stream.of("DO", "CALL", "SELECT").anyMatch(tokens::startsWith)
        || (defines() && (tokens.hasAt(1, "POLICY") || tokens.hasAt(1, "EXTENSION")))
        || schemaOwner() >= 0;
  }

  /** Whether it creates, alters or drops a role. */
  boolean definesRole() {
    return defines()
        && ROLE_WORDS.stream().anyMatch(word -> tokens.hasAt(1, word))
        && !tokens.hasAt(2, "MAPPING");
  }

  /** The role that it creates. */
  Optional<String> createdRole() {
    return definesRole() && tokens.startsWith("CREATE") ? Optional.of(name(2)) : Optional.empty();
  }

  /** Whether it drops or renames a role. */
  boolean removesRole() {
    return definesRole() && (tokens.startsWith("DROP") || tokens.hasAt(3, "RENAME"));
  }

  /** Whether it makes the session act as another role. */
  boolean switchesRole() {
    int what = tokens.hasAt(1, "LOCAL") || tokens.hasAt(1, "SESSION") ? 2 : 1;
    return tokens.startsWith("SET")
        && (tokens.hasAt(what, "ROLE") || tokens.find("SESSION", "AUTHORIZATION") >= 0);
  }

  /** The role that it switches to, or grants to the user who runs it. */
  Optional<String> adoptedRole() {
    SqlToken last = tokens.get(tokens.size() - 1);
    if (switchesRole()) {
      return last.is("NONE") || last.is("DEFAULT")
          ? Optional.empty()
          : Optional.of(name(tokens.size() - 1));
    }
    boolean toSelf =
        Stream.of("CURRENT_USER", "CURRENT_ROLE", "SESSION_USER")
            .anyMatch(self -> tokens.hasAt(2, "TO", self));
    return tokens.startsWith("GRANT") && toSelf ? Optional.of(name(1)) : Optional.empty();
  }

  /** The extension that it creates. */
  public Optional<String> createdExtension() {
    return tokens.startsWith("CREATE", "EXTENSION")
        ? Optional.of(name(tokens.hasAt(2, "IF", "NOT", "EXISTS") ? 5 : 2))
        : Optional.empty();
  }

  /** The schema that a CREATE EXTENSION names. */
  @Nullable String extensionSchema() {
    int schema = tokens.find("SCHEMA");
    return schema < 0 ? null : name(schema + 1);
  }

  /** Where the AUTHORIZATION clause of a CREATE SCHEMA starts; else -1. */
  int schemaOwner() {
    return tokens.startsWith("CREATE", "SCHEMA") ? tokens.slice(0, 8).find("AUTHORIZATION") : -1;
  }

  private boolean defines() {
    return Stream.of("CREATE", "ALTER", "DROP").anyMatch(tokens::startsWith);
  }

  private String name(int index) {
    SqlToken token = tokens.get(index);
    return token.kind() == SqlToken.Kind.WORD ? SqlToken.fold(token.text()) : token.value();
  }
}
