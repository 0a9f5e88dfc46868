package dev.varve.migrations.internal.setup;

import dev.varve.error.internal.CallerOption;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFailedException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names the setting that helps when a statement fails for want of something outside the folder. */
public final class SettingAdvice {
  private static final String SETUP = "setup = [\"FILE.sql\"] in varve.toml";

  private static final Pattern SUPABASE_OBJECT =
      Pattern.compile(
          "(?:schema|relation|function|type) \"?(?:auth|storage|extensions|vault|realtime|supabase_\\w+)[\".].*does not exist");
  private static final Pattern MISSING_EXTENSION =
      Pattern.compile("extension \".*\" is not available|could not open extension control file.*");
  private static final Pattern MISSING_DEFINITION =
      Pattern.compile(
          "(?:function|procedure|type|schema|role|collation|operator class|access method|text search \\w+|server) .*does not exist.*"
              + "|unrecognized configuration parameter \".*\\..*");
  private static final Pattern MISSING_TABLE =
      Pattern.compile("relation \"[^\"]*\" does not exist|no such table: .*");
  private static final Pattern BUILT_INTO_APPLICATION =
      Pattern.compile(
          "(?:error in .*: )?(?:no such (?:function|module|collation sequence|tokenizer)|unknown function): .*");
  private static final Pattern NEEDS_SERVER =
      Pattern.compile(
          "(?:permission denied|must be |must have |only superuser|(?:tablespace|language) .* does not exist).*");

  /** What projects most often use from each extension, as an error spells it. */
  private static final Map<String, String> EXTENSION_OBJECTS =
      Map.of(
          "citext", "citext",
          "hstore", "hstore",
          "ltree", "ltree",
          "pg_trgm", "gi(?:n|st)_trgm_ops|similarity",
          "pgcrypto", "crypt|digest|gen_random_bytes|gen_salt|hmac",
          "postgis", "geography|geometry",
          "unaccent", "unaccent",
          "uuid-ossp", "uuid_generate_v\\w+",
          "vector", "vector");

  private SettingAdvice() {}

  /** The remedy, with no full stop. Empty if the statement itself seems to be wrong. */
  public static Optional<String> of(MigrationFailedException failure, SqlStatement statement) {
    String why = failure.why();
    String skip = "skip = [\"" + failure.file() + ":" + failure.line() + "\"] in varve.toml";
    Optional<String> placeholder = placeholderAtFault(why, statement);
    if (placeholder.isPresent()) {
      return placeholder.map(
          name ->
              "If %s is a placeholder, give its value under [placeholders] in varve.toml, or with %s %s=VALUE"
                  .formatted(name, CallerOption.PLACEHOLDER.flag(), name));
    } else if (SUPABASE_OBJECT.matcher(why).matches()) {
      return Optional.of(
          "For Supabase, set preset = \"supabase\" in varve.toml. Create anything else that the migrations assume with "
              + SETUP);
    } else if (MISSING_EXTENSION.matcher(why).matches()) {
      return Optional.of(
          "Name a server that has the extension with %s. Or leave the statement unchecked with %s, and create stand-ins with setup"
              .formatted(CallerOption.DEV_URL.flag(), skip));
    } else if (MISSING_DEFINITION.matcher(why).matches() && extensionOf(why).isPresent()) {
      return extensionOf(why)
          .map(
              name ->
                  "It needs CREATE EXTENSION \"%s\". If that is run outside the migrations, run it with %s"
                      .formatted(name, SETUP));
    } else if (MISSING_DEFINITION.matcher(why).matches()) {
      return Optional.of(
          "If it is created outside the migrations, create it with %s, or leave the statement unchecked with %s"
              .formatted(SETUP, skip.replace(" in varve.toml", "")));
    } else if (MISSING_TABLE.matcher(why).matches()) {
      return Optional.of(
          "Check the name. If the table is created outside the migrations, create it with "
              + SETUP);
    } else if (BUILT_INTO_APPLICATION.matcher(why).matches()) {
      return Optional.of(
          "If the application provides it, leave the statement unchecked with " + skip);
    } else if (why.contains("row-level security policy")) {
      return Optional.of(
          "Correct the row or the policy. If migrations run as a role that bypasses policies, leave the statement unchecked with "
              + skip);
    }
    return NEEDS_SERVER.matcher(why).matches()
        ? Optional.of(
            "Migrations run here with no special privileges. Leave the statement unchecked with "
                + skip)
        : Optional.empty();
  }

  private static Optional<String> extensionOf(String why) {
    return EXTENSION_OBJECTS.entrySet().stream()
        .filter(
            objects ->
                why.matches("[a-z ]+ \"?(?:public\\.)?(?:" + objects.getValue() + ")[\"(].*"))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** A placeholder that the error quotes, or one outside all strings where the syntax is wrong. */
  private static Optional<String> placeholderAtFault(String why, SqlStatement statement) {
    boolean syntax = why.contains("syntax error") || why.contains("unrecognized token");
    if (!syntax) {
      return why.contains("{") ? Placeholders.namesIn(why).stream().findFirst() : Optional.empty();
    }
    Matcher near = Pattern.compile("\"[$:{].*\"").matcher(why);
    StringBuilder code = new StringBuilder(statement.sql());
    int start = statement.first().offset();
    for (SqlToken token : statement.opening().list()) {
      if (token.text().startsWith("'")
          && !statement.sql().startsWith(":", token.offset() - start - 1)) {
        code.replace(
            token.offset() - start, token.end() - start, " ".repeat(token.text().length()));
      }
    }
    return near.find()
        ? Placeholders.namesIn(code.toString()).stream().findFirst()
        : Optional.empty();
  }
}
